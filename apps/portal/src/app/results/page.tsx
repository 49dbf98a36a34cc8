export { ResultsPage as default } from '../../results/results-page';

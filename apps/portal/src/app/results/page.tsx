export { ResultsPage as default } from '../../jobs/results-page';

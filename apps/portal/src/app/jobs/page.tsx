export { JobsPage as default } from '../../jobs/jobs-page';

export { QueryPage as default } from '../../editor/query-page';

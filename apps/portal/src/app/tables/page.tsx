export { TablesPage as default } from '../../tables/tables-page';

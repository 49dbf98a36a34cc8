export { OperatorPage as default } from '../../operator/operator-page';

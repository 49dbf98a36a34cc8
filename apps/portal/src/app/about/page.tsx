export { AboutPage as default } from '../../about/about-page';

/** One page of docs/, as the build gives it to the app. */
export interface HelpPage {
  path: string;
  title: string;
  html: string;
}

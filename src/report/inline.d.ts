/** The named file, bundled and minified for a browser by scripts/bundle.js. */
declare module "inline:*" {
  const text: string;
  export default text;
}

/** AMD's `module` dependency. webpack.config.js gives it this name, since `module` is also one of Node's. */
declare module 'amd-module' {
  const amdModule: { readonly uri?: string } | undefined;
  export default amdModule;
}

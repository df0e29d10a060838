import amdModule from 'amd-module';

declare global {
  let __webpack_public_path__: string;
}

// Chunks lie beside module.js, and only Grafana's loader knows where that is: under a sub-path, or on a CDN.
if (amdModule?.uri) {
  __webpack_public_path__ = amdModule.uri.replace(/[^/?]*(\?.*)?$/, '');
}

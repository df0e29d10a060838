// webpack joins modules into one scope only if no other chunk imports them. Each module that a chunk shares with
// module.js would get a wrapper and a table of exports, which costs about half of what the chunks save. So the chunks'
// imports are turned to one hub, which exports all that they share, and module.js stays one scope.
const path = require('node:path');
const esbuild = require('esbuild');
const { NormalModuleReplacementPlugin } = require('webpack');

/** What the files that load on demand import from those that `hub` loads at once. */
function sharedImports(hub) {
  const folder = path.dirname(hub);
  const { inputs } = esbuild.buildSync({
    absWorkingDir: folder,
    entryPoints: [hub],
    bundle: true,
    packages: 'external',
    metafile: true,
    write: false,
    logLevel: 'silent',
  }).metafile;
  const importsOf = (file) =>
    inputs[file].imports.filter(({ kind, external }) => kind === 'import-statement' && !external);
  const eager = new Set([path.basename(hub)]);
  for (const file of eager) {
    importsOf(file).forEach((each) => eager.add(each.path));
  }
  return Object.keys(inputs)
    .filter((file) => !eager.has(file))
    .flatMap((file) =>
      importsOf(file)
        .filter((each) => eager.has(each.path))
        .map((each) => ({ issuer: path.join(folder, file), request: each.original, target: `./${each.path}` }))
    );
}

/** A webpack plugin. `hub` is the file through which the entry imports everything else. */
function sharedScope(hub) {
  return (compiler) => {
    const shared = sharedImports(hub);
    compiler.options.module.rules.push({
      include: hub,
      enforce: 'post',
      // Or webpack would look through the hub, and import from the modules behind it again.
      sideEffects: true,
      loader: require.resolve('./exportAllLoader.js'),
      options: { files: [...new Set(shared.map(({ target }) => target))].sort() },
    });
    new NormalModuleReplacementPlugin(/^\./, (found) => {
      if (shared.some(({ issuer, request }) => issuer === found.contextInfo.issuer && request === found.request)) {
        found.request = hub;
      }
    }).apply(compiler);
  };
}

module.exports = { sharedScope };

/** A webpack loader that re-exports `files`. The lines go at the end, so the source map stays true. */
module.exports = function exportAll(code, map) {
  const lines = this.getOptions().files.map((file) => `export * from ${JSON.stringify(file)};`);
  this.callback(null, [code, ...lines].join('\n'), map);
};

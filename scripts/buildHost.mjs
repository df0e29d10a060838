import { cpSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { licencesOf } from './licences.mjs';
import { ROOT } from './run.mjs';

const HOST = path.join(ROOT, 'preview/host');

/** The file names that @grafana/ui's global styles ask for. */
const FONTS = {
  'inter/Inter-Regular.woff2': 'inter/files/inter-latin-400-normal.woff2',
  'inter/Inter-Medium.woff2': 'inter/files/inter-latin-500-normal.woff2',
  'inter/Inter-Italic.woff2': 'inter/files/inter-latin-400-italic.woff2',
  'inter/Inter-MediumItalic.woff2': 'inter/files/inter-latin-500-italic.woff2',
  'inter/LICENSE': 'inter/LICENSE',
  'roboto/L0xTDF4xlVMF-BfR8bXMIhJHg45mwgGEFl0_3vrtSM1J-gEPT5Ese6hmHSh0mQ.woff2':
    'roboto-mono/files/roboto-mono-latin-400-normal.woff2',
  'roboto/LICENSE': 'roboto-mono/LICENSE',
};

/** Icons that Grafana's own controls use but its npm package lacks, and what is shown in their place. */
const MISSING_ICONS = {
  'unicons/sync-slash': 'times',
  'unicons/angle-double-left': 'angle-left',
  'unicons/angle-double-right': 'angle-right',
  'unicons/angle-double-up': 'angle-up',
  'unicons/spinner': 'sync',
  'mono/circle-mono': 'circle',
};

/** Resolves the host's imports of packages from `folder`, which decides the Grafana and React that it runs on. */
function packagesFrom(folder) {
  return {
    name: 'packages-from',
    setup(build) {
      build.onResolve({ filter: /^[@a-z]/ }, ({ path: name, importer, kind }) =>
        importer.startsWith(HOST) ? build.resolve(name, { kind, resolveDir: folder }) : undefined
      );
    },
  };
}

/** @grafana/ui loads the Monaco editor on demand. Nothing here asks for it, and it is a third of the bundle. */
const withoutMonaco = {
  name: 'without-monaco',
  setup(build) {
    build.onResolve({ filter: /\/ReactMonacoEditor\.mjs$/ }, ({ path: name, kind }) =>
      kind === 'dynamic-import' ? { path: name, external: true } : undefined
    );
  },
};

/** Imported from an .mjs file, this CommonJS package would give all its exports where its default is meant. */
const scrollbarsDefault = {
  name: 'scrollbars-default',
  setup(build) {
    const name = 'react-custom-scrollbars-2';
    build.onResolve({ filter: new RegExp(`^${name}$`), namespace: 'file' }, ({ resolveDir }) => ({
      path: name,
      namespace: name,
      pluginData: resolveDir,
    }));
    build.onLoad({ filter: /./, namespace: name }, ({ pluginData }) => ({
      contents: `export { Scrollbars as default, Scrollbars } from '${name}';`,
      resolveDir: pluginData,
    }));
  },
};

/** The script that takes the server's place in the file that `convert --format html` writes. */
const bundlePage = () =>
  esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['preview/page/main.ts'],
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    target: 'es2022',
    logLevel: 'silent',
  });

/** Bundles the preview's browser side with everything that it needs at run time. */
export async function buildHost({ packages, output }) {
  const page = await bundlePage();
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: { host: path.join(HOST, 'main.tsx') },
    outdir: output,
    write: false,
    bundle: true,
    metafile: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    // Without the last one, bundled UMD libraries would register with SystemJS instead of exporting anything.
    define: { 'process.env.NODE_ENV': '"production"', 'process.env': '{}', global: 'globalThis', define: 'undefined' },
    loader: { '.ttf': 'file', '.svg': 'dataurl' },
    plugins: [packagesFrom(packages), withoutMonaco, scrollbarsDefault],
    logLevel: 'silent',
  });

  rmSync(output, { recursive: true, force: true });
  const copy = (from, to) => cpSync(from, path.join(output, to), { recursive: true });
  copy(path.join(HOST, 'index.html'), 'index.html');
  copy(path.join(HOST, 'settings.js'), 'settings.js');
  copy(path.join(ROOT, 'src/img/logo.svg'), 'logo.svg');
  copy(path.join(ROOT, 'node_modules/systemjs/dist/system.min.js'), 'system.js');
  copy(path.join(ROOT, 'node_modules/systemjs/dist/extras/amd.min.js'), 'system-amd.js');
  const icons = path.join(packages, 'node_modules/@grafana/ui/dist/public/img/icons');
  for (const [name, substitute] of Object.entries(MISSING_ICONS)) {
    copy(path.join(icons, `unicons/${substitute}.svg`), `build/img/icons/${name}.svg`);
  }
  copy(icons, 'build/img/icons');
  for (const [name, source] of Object.entries(FONTS)) {
    copy(path.join(ROOT, 'node_modules/@fontsource', source), path.join('fonts', name));
  }
  outputFiles.forEach((file) => writeFileSync(file.path, file.contents));
  writeFileSync(path.join(output, 'page.js'), page.outputFiles[0].contents);
  const bundled = [metafile, page.metafile].flatMap(({ outputs }) =>
    Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs))
  );
  const copied = ['systemjs', '@fontsource/inter', '@fontsource/roboto-mono'].map((name) => `node_modules/${name}/`);
  writeFileSync(path.join(output, 'licenses.txt'), licencesOf([...bundled, ...copied]));
}

// Bundles apps/web into two pages that need no other file: the report, and the web app.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf, packagesIn } from './build-notices.js';

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const hashSource = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: inCheckout(''),
    metafile: true,
    entryPoints: [inCheckout(entry)],
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: ['chrome111', 'firefox115', 'safari16.4'],
    legalComments: 'none',
    ...options,
  });
  return { text: outputFiles[0].text, metafile };
}

/**
 * The pages, by name, and what went into them. `report.html` has `null` in the `report` element where a run's data goes. That comes last, so that the
 * store holds the rest once for all reports. `app.html` gets its policy from the gateway.
 */
export async function buildPages() {
  const [worker, style, appStyle] = await Promise.all([
    bundle('node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs', { define: { 'import.meta.url': '""' } }),
    bundle('apps/web/src/styles/report.css'),
    bundle('apps/web/src/styles/app.css'),
  ]);
  const define = { MAP_WORKER_SOURCE: JSON.stringify(worker.text), 'import.meta.url': '""' };
  const [script, appScript] = await Promise.all(
    ['main', 'app/main'].map((entry) => bundle(`apps/web/src/${entry}.ts`, { define })),
  );
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script.text)}`,
    `style-src ${hashSource(style.text)}`,
    'img-src data: blob:',
    'worker-src blob:',
    // Where a browser takes the worker's blob for another origin's, MapLibre fetches it first.
    'connect-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const page = (head, style, script, data) => `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
${head}
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>${style.text}</style>
</head>
<body>
<noscript>This page is drawn by a script inside it. Open it in a browser with JavaScript on.</noscript>
<script>${script.text}</script>
<!-- This page's code is Modeshare's, under the Apache License 2.0, with these libraries.

${noticesOf(packagesIn([worker, style, script].map(({ metafile }) => metafile))).replace(/--!?>/g, '->')}
-->
${data}
</body>
</html>
`;
  const reportHead = `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">\n<title>Modeshare report</title>`;
  const pages = [
    ['report.html', page(reportHead, style, script, '<script id="report" type="application/json">null</script>')],
    ['app.html', page('<title>Modeshare</title>', appStyle, appScript, '')],
  ];
  return { pages, metafiles: [worker, style, appStyle, script, appScript].map(({ metafile }) => metafile) };
}

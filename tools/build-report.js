// Bundles apps/web into one page that needs no other file and no network.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const hashSource = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

async function bundle(entry, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [inCheckout(entry)],
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: ['chrome111', 'firefox115', 'safari16.4'],
    legalComments: 'none',
    ...options,
  });
  return outputFiles[0].text;
}

/**
 * The whole of `report.html`, with `null` in the `report` element where a run's data goes. That comes last, so that
 * the store holds the rest once for all reports.
 * @returns {Promise<string>}
 */
export async function buildReportTemplate() {
  const [worker, style, licence] = await Promise.all([
    bundle('node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs', { define: { 'import.meta.url': '""' } }),
    bundle('apps/web/src/styles/report.css'),
    readFile(inCheckout('node_modules/maplibre-gl/LICENSE.txt'), 'utf8'),
  ]);
  const script = await bundle('apps/web/src/main.ts', {
    define: { MAP_WORKER_SOURCE: JSON.stringify(worker), 'import.meta.url': '""' },
  });
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    'img-src data: blob:',
    'worker-src blob:',
    // Where a browser takes the worker's blob for another origin's, MapLibre fetches it first.
    'connect-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Modeshare report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report is drawn by a script inside the file. Open it in a browser with JavaScript on.</noscript>
<script>${script}</script>
<!-- The map is drawn by MapLibre GL JS, under this licence.

${licence}
-->
<script id="report" type="application/json">null</script>
</body>
</html>
`;
}

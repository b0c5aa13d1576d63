// Builds the playground's static files.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const HERE = 'src/playground';

/** The filters are left out: they are for files and pipes. */
export function embedSamples() {
  const paths = readdirSync('samples', { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.(r|ja|pal|txt)$/.test(path) && !path.startsWith('filters/'))
    .sort();
  const texts = Object.fromEntries(paths.map((path) => [path, readFileSync(`samples/${path}`, 'utf8')]));
  const declaration = 'export const sampleTexts: Readonly<Record<string, string>>';
  writeFileSync(`${HERE}/samples.generated.ts`, `${declaration} = ${JSON.stringify(texts, null, 2)};\n`);
}

export function bundlePlayground(outdir) {
  buildSync({
    entryPoints: [
      { in: `${HERE}/page/main.ts`, out: 'page' },
      { in: `${HERE}/page/styles/page.css`, out: 'page' },
      { in: `${HERE}/worker/main.ts`, out: 'worker' },
    ],
    outdir,
    bundle: true,
    minify: true,
    target: 'es2023',
  });
  for (const name of ['index.html', 'icon.svg']) copyFileSync(`${HERE}/page/${name}`, `${outdir}/${name}`);
}

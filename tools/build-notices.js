// The notices that other people's code must carry when it is bundled into ours.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Where Node finds the package `name` from `folder`. */
function locate(name, folder) {
  const here = join(folder, 'node_modules', name);
  return existsSync(here) || folder === '.' ? here : locate(name, dirname(folder));
}

/** The folders of the packages in some bundles. Their dependencies count, since a package may have bundled them itself. */
export function packagesIn(metafiles) {
  const inputs = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []).map((folder) => join(folder)),
  );
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      if (!name.startsWith('@types/')) folders.add(locate(name, folder));
  return [...folders].sort();
}

export function noticesOf(folders) {
  const notices = folders.map((folder) => {
    const { name, version, license } = manifestOf(folder);
    return `== ${name} ${version} (${license}) ==\n\n${licenceText(folder).replaceAll('\r', '').trim()}\n`;
  });
  return notices.join('\n');
}

function licenceText(folder) {
  const read = (pattern) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join('\n');
  const text = read(/^(licen[cs]e|copying|notice)/i) || /^#+ *licen[cs]e.*\n([^]+)/im.exec(read(/^readme/i))?.[1];
  if (!text) throw new Error(`${folder} is bundled, and has no text of its licence.`);
  return text;
}

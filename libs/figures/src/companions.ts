// The web app, the gateway and the readers must agree on which files are one input, and all may import this library.

/** Endings that take the place of a shapefile's or a raster's extension, and those that follow a whole name. */
const OF_STEM = /\.(dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd|tfw)$/;
const OF_NAME = /(?<=\.gpkg)-(wal|shm|journal)$|(?<=\.(shp|tiff?|asc))\.(xml|aux\.xml|ovr)$/;

/** Whether a file means nothing without another, as a shapefile's .dbf or a GeoPackage's -wal. */
export function isCompanion(name: string): boolean {
  return OF_STEM.test(name.toLowerCase()) || OF_NAME.test(name.toLowerCase());
}

function belongsWith(companion: string, main: string): boolean {
  const [own, file] = [companion.toLowerCase(), main.toLowerCase().replace(/(?<=\.(gpkg|tiff?|asc)):.*/s, '')];
  if (OF_NAME.test(own)) return own.replace(OF_NAME, '') === file;
  return /\.(shp|tiff?|asc)$/.test(file) && own.replace(OF_STEM, '') === file.replace(/\.\w+$/, '');
}

/** Each file followed by its companions. Among files of one name, a companion goes with the last before it. One with no file is alone. */
export function withCompanions<File extends { name: string }>(files: File[]): File[][] {
  const groups = files.map((file) => [file]);
  files.forEach((file, k) => {
    if (!isCompanion(file.name)) return;
    const mains = [...files.keys()].filter((main) => belongsWith(file.name, files[main].name));
    const main = mains.findLast((one) => one < k) ?? mains.at(0);
    if (main !== undefined) groups[main].push(...groups[k].splice(0));
  });
  return groups.filter((group) => group.length > 0);
}

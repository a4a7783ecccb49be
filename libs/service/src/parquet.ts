/** Columns of equal length. An absent optional column stays absent. */
export type Table = Record<string, string[] | Float64Array | undefined>;

// The libraries are loaded late: a command whose jobs are all done needs neither.

export async function toParquet(table: Table): Promise<Uint8Array> {
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  const columnData = Object.entries(table).flatMap(([name, data]) =>
    data
      ? [{ name, data, type: Array.isArray(data) ? ('STRING' as const) : ('DOUBLE' as const), nullable: false }]
      : [],
  );
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}

export async function fromParquet(bytes: Uint8Array): Promise<Table> {
  const { parquetMetadata, parquetRead } = await import('hyparquet');
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const rows = Number(metadata.num_rows);
  const table: Record<string, string[] | Float64Array> = {};
  for (const { name, type } of metadata.schema.slice(1)) {
    table[name] = type === 'DOUBLE' ? new Float64Array(rows) : new Array<string>(rows);
  }
  await parquetRead({
    file,
    metadata,
    onChunk: ({ columnName, columnData, rowStart }) => {
      const column = table[columnName];
      for (let row = 0; row < columnData.length; row++) column[rowStart + row] = columnData[row];
    },
  });
  return table;
}

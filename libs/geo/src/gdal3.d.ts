/** GDAL's C functions as Emscripten gives them. The package's own wrapper sets globals and mounts the host's folders. */
declare module 'gdal3.js/build/package/gdal3WebAssembly.js' {
  export interface GdalModule {
    ccall(name: string, returns: 'number', types: string[], values: (number | string)[]): number;
    UTF8ToString(pointer: number): string;
    HEAPU8: Uint8Array;
    FS: {
      mkdir(path: string): void;
      readdir(path: string): string[];
      readFile(path: string): Uint8Array<ArrayBuffer>;
      writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
      unlink(path: string): void;
    };
  }

  export default function instantiate(settings: {
    locateFile(name: string): string;
    preRun: ((module: { ENV: Record<string, string> }) => void)[];
    stdin(): null;
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<GdalModule>;
}

import type { Page } from 'playwright-core';

export const mapDrawn = (page: Page) => page.waitForSelector('.map[aria-busy=false]');

/** How many of the map's pixels on screen have a colour, and their mean position within it. */
export async function paintedIn(page: Page, colour: string) {
  await mapDrawn(page);
  const png = await page.locator('.map').screenshot();
  return page.evaluate(
    async ([base64, hex]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      let [pixels, x, y] = [0, 0, 0];
      for (let k = 0; k < data.length / 4; k++) {
        if (wanted.some((value, channel) => Math.abs(data[4 * k + channel] - value) > 6)) continue;
        [pixels, x, y] = [pixels + 1, x + (k % image.width), y + Math.floor(k / image.width)];
      }
      return { pixels, x: x / pixels, y: y / pixels };
    },
    [png.toString('base64'), colour],
  );
}

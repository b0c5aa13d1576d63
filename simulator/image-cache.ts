import type { Image } from './image.js';
import { Code } from './interpreter/code.js';
import { ImagePages } from './pages.js';
import { Accelerator } from './wasm/run/accelerator.js';
import { Hosting } from './wasm/run/hosting.js';

/** What is worked out from an image, and kept for as long as the image is, for every machine that loads it. */
export class ImageCache {
  readonly pages: ImagePages;
  readonly code: Code;
  readonly hosting: Hosting;
  readonly accelerator: Accelerator;

  constructor(image: Image) {
    this.pages = new ImagePages(image);
    this.code = new Code(image);
    this.hosting = new Hosting(this.pages, this.code);
    this.accelerator = new Accelerator(image, this.code);
  }
}

const byImage = new WeakMap<Image, ImageCache>();

export function cacheOf(image: Image): ImageCache {
  if (!byImage.has(image)) byImage.set(image, new ImageCache(image));
  return byImage.get(image)!;
}

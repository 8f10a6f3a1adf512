import { chromium } from '@playwright/test';
import { chromiumArguments, findChromium } from '../../scripts/chromium.js';

/** Runs in the page. The viewport sets a fence after each picture and deletes it when the picture is complete. */
function noteDrawing() {
  const page = globalThis;
  let received;
  let handed;
  let drawing;
  page.drawn = [];
  page.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      // A packed frame's numbers follow its JSON, and the one moving item's X comes first.
      this.addEventListener('message', ({ data }) => {
        if (typeof data === 'string') return;
        const view = new DataView(data);
        received = view.getFloat64(8 * Math.ceil((4 + view.getUint32(0, true)) / 8), true);
      });
    }
  };
  // The window hands a pose to the viewport in an animation frame that it asks for on receiving the pose.
  const { requestAnimationFrame } = page;
  page.requestAnimationFrame = (callback) => {
    const handsOver = page.event?.type === 'message' && page.event.target instanceof WebSocket;
    return requestAnimationFrame((time) => {
      if (handsOver) handed = received;
      callback(time);
    });
  };
  const gl = page.WebGL2RenderingContext.prototype;
  const { fenceSync, deleteSync } = gl;
  gl.fenceSync = function (...args) {
    drawing = handed;
    return fenceSync.apply(this, args);
  };
  gl.deleteSync = function (fence) {
    page.drawn.push({ x: drawing, at: performance.timeOrigin + performance.now() });
    deleteSync.call(this, fence);
  };
}

/** Opens the window. Gives a reader of when each picture was complete and the one moving item's X in it, or nothing without Chromium. */
export async function watchDrawing(closers, { url, token }) {
  const executablePath = findChromium();
  if (!executablePath) return undefined;
  const browser = await chromium.launch({ executablePath, args: chromiumArguments });
  closers.add(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(noteDrawing);
  await page.goto(`${url}/?token=${token}`);
  await page.waitForFunction(() => globalThis.drawn.length > 0, undefined, { timeout: 60_000 });
  return () => page.evaluate(() => globalThis.drawn);
}

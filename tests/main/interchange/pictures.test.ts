import { zstdCompressSync } from 'node:zlib';
import { Document } from '@gltf-transform/core';
import { createDefaultContainer, write } from 'ktx-parse';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { plainMaterial } from '../../../main/interchange/models/plainMaterial.ts';
import { Textures } from '../../../main/interchange/models/textures.ts';
import { apart } from '../../support/models.ts';
import { QUARTERS, SAMPLES } from '../../support/pictureSamples.ts';

function png(width, height, pixelAt) {
  const picture = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) picture.data.set(pixelAt(at % width, Math.floor(at / width)), 4 * at);
  return PNG.sync.write(picture);
}
const grey = (valueAt, side = 8) => png(side, side, (x, y) => [...Array(3).fill(valueAt(x, y)), 255]);

function pixel(texture, x, y) {
  const { width, data } = PNG.sync.read(Buffer.from(texture.getImage()));
  return [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
}
const corners = (texture) => [0, 7].flatMap((y) => [0, 7].map((x) => pixel(texture, x, y)));

async function made(source) {
  const [document, notes] = [new Document(), []];
  const textures = new Textures(document, (text) => notes.push(text));
  const material = await plainMaterial(document, textures, { name: 'Leaf', color: [1, 1, 1], ...source });
  return { material, notes, stored: document.getRoot().listTextures() };
}

const CONVERTED = Object.keys(SAMPLES).filter((name) => !/jpg|webp/.test(name));

test.each(CONVERTED)('%s becomes a PNG, upright and with its alpha', async (name) => {
  const { stored, notes } = await made({ texture: { bytes: SAMPLES[name] } });
  const expected = QUARTERS.map((color) => (name.startsWith('rgb') ? color.with(3, 255) : color));
  expect(notes).toEqual([]);
  expect(apart(corners(stored[0]).flat(), expected.flat())).toBeLessThan(name.endsWith('ktx2') ? 12 : 1);
});

test.each(CONVERTED)('%s is named in a note when it is cut short', async (name) => {
  const { stored, notes } = await made({ texture: { bytes: SAMPLES[name].subarray(0, SAMPLES[name].length / 2) } });
  expect(stored).toEqual([]);
  expect(notes).toEqual([
    expect.stringMatching(/^A picture of the material "Leaf" was left out: it is .*(damaged|cut short)/),
  ]);
});

test('a KTX2 of plain pixels is read, and a picture over the limit is refused by its header', async () => {
  const levels = [{ levelData: zstdCompressSync(Uint8Array.of(1, 2, 3, 4, 5, 6)), uncompressedByteLength: 6 }];
  const header = { vkFormat: 29, pixelWidth: 2, pixelHeight: 1, levelCount: 1, supercompressionScheme: 2 };
  const { stored } = await made({ texture: { bytes: write({ ...createDefaultContainer(), ...header, levels }) } });
  expect(pixel(stored[0], 1, 0)).toEqual([4, 5, 6, 255]);
  const { notes } = await made({ texture: { bytes: Buffer.from(SAMPLES['packed.tga']).fill(255, 12, 16) } });
  expect(notes.join()).toContain('65535 × 65535 pixels, more than the limit of 8192 × 8192');
});

test("opacity goes into the colour's alpha, as a cut-out if it is black and white", async () => {
  const texture = { bytes: SAMPLES['rgb.jpg'] };
  const cut = await made({ texture, maps: { opacity: { bytes: grey((x) => (x < 2 ? 0 : 255), 4) } } });
  expect(cut.material.getAlphaMode()).toBe('MASK');
  expect(
    apart(corners(cut.stored[0]).flat(), [255, 0, 0, 0, 0, 255, 0, 255, 0, 0, 255, 0, 255, 255, 255, 255]),
  ).toBeLessThan(9);
  const veil = await made({ maps: { opacity: { bytes: grey(() => 55), inverted: true } } });
  expect([veil.material.getAlphaMode(), pixel(veil.stored[0], 0, 0)]).toEqual(['BLEND', [255, 255, 255, 200]]);
});

test("a colour picture's alpha counts only as the opacity map, and its brightness never does", async () => {
  const [leaf, solid] = [png(2, 1, (x) => [9, 99, 9, 255 * x]), grey(() => 50)].map((bytes) => ({ bytes }));
  const own = await made({ texture: leaf, maps: { opacity: leaf } });
  expect(own.material.getAlphaMode()).toBe('MASK');
  expect(own.stored.map((texture) => texture.getImage())).toEqual([leaf.bytes]);
  expect((await made({ texture: solid, maps: { opacity: solid } })).material.getAlphaMode()).toBe('OPAQUE');
  expect(pixel((await made({ texture: leaf, opacity: 0.5 })).stored[0], 0, 0)).toEqual([9, 99, 9, 255]);
});

test('roughness and metalness share a picture, and one that fits is passed through', async () => {
  const bytes = png(1, 1, () => [10, 20, 30, 40]);
  const { material } = await made({
    maps: { roughness: { bytes, channel: 'a', inverted: true }, metalness: { bytes: grey(() => 77) } },
  });
  expect(pixel(material.getMetallicRoughnessTexture(), 7, 7).slice(1, 3)).toEqual([215, 77]);
  expect([material.getRoughnessFactor(), material.getMetallicFactor()]).toEqual([1, 1]);
  const [occlusion, roughness, metalness] = [...'rgb'].map((channel) => ({ bytes, channel }));
  const packed = await made({ maps: { occlusion, roughness, metalness, emissive: { bytes } } });
  expect(packed.stored.map((texture) => texture.getImage())).toEqual([bytes]);
  expect(packed.material.getEmissiveFactor()).toEqual([1, 1, 1]);
});

test('a map that cannot be read leaves a plain surface, and is named once', async () => {
  const map = { bytes: Buffer.from('DDS and the rest') };
  const { material, notes } = await made({
    metalness: 1,
    emissive: [1, 1, 1],
    maps: { metalness: map, emissive: map, opacity: map },
  });
  expect([material.getMetallicFactor(), material.getEmissiveFactor(), material.getAlphaMode()]).toEqual([
    0,
    [0, 0, 0],
    'OPAQUE',
  ]);
  expect(notes).toEqual([expect.stringContaining('it is DDS')]);
  const webp = await made({
    texture: { bytes: SAMPLES['lossless.webp'] },
    maps: { opacity: { bytes: grey(() => 0) } },
  });
  expect([webp.stored[0].getMimeType(), webp.notes]).toEqual(['image/webp', [expect.stringContaining('opacity map')]]);
});

test('a bump map becomes normals that lean downhill, unless it is a normal map already', async () => {
  // Higher to the right and towards the bottom, so the normal leans left and up.
  const slope = await made({
    maps: { bump: { bytes: grey((x, y) => (x > 128 ? 127 : 0) + (y > 128 ? 127 : 0), 256) } },
  });
  const [red, green, blue] = pixel(slope.material.getNormalTexture(), 128, 128).map((value) => value / 127.5 - 1);
  const rise = (0.005 * 256) / 4;
  expect(apart([red / blue, green / blue], [-rise, rise])).toBeLessThan(0.01);
  expect(pixel(slope.stored[0], 60, 60)).toEqual([128, 128, 255, 255]);
  const bytes = png(2, 2, () => [120, 135, 250, 255]);
  expect((await made({ maps: { bump: { bytes } } })).material.getNormalTexture().getImage()).toBe(bytes);
});

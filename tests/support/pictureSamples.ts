import { inflateSync } from 'node:zlib';

/** The quarters of each sample, in rows from the top. The blue one is clear, but for samples whose name starts with "rgb". */
export const QUARTERS = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 0],
  [255, 255, 255, 255],
];

/** 8 × 8 pixels, written by ffmpeg and by Basis Universal's encoder. The IFF is our own, which ffmpeg reads the same. */
const DEFLATED = {
  'etc1s.ktx2':
    'eJxb7R0SoWBksJuXS4qLgYGBgZGBgYEDimGAEQlnMDAw2DAwMCwBYhUGBoYTUDX9UDqcEUKzMKACGyjNxGDBsJiRiYGZmYGBA26JPVzd/////zsw2PMj8+UZGBi8QyLKizJLUosYnBKLM4sVQvMyy1KLihNzFIz0TA0YGFgZmBl0GBgYeBkYGPTQ7GZCwgoHXCCCj1xYDATBrAYdAQY1iKAAUwMn1P0FycwhoaGhrAwMDCtWrVrFxHDQBRwADCx768UZhMGGMXSoMKqx8ACNbtrwcrEAgw9Er0IDw37WAgYAyWAsRg==',
  'uastc.ktx2':
    'eJxljDEKwkAABOcughIQ7QSbu8LCQkwI2AfbtBHSphAMiEVOFETwEz7AysZaEPzM/cAylUSEi40Lw2yze0vSTEfhs+sPfQABdBxNhEMCK2ACnIER/3k4B86x88RZMuYqJJ4H/d/q5DWtrutaAUma7ctiuyyZ56YwerEpdsvS5GsdTWchjO/BW8czga0UVh0YWGWV7GEV0orqe3N8teL2hcgM9Aew9Cb0',
  'packed.tga': 'eJxjYOBigAEOBg4GBY1mBob//5sZ/jP8J8D6z8DA0Pz//38CLJjpIUGhrmGewZ7+froRbp4+rnoMAFpGMVo=',
  'rgb.tga': 'eJxjYGBigAEOBg4GCQUGhv8IhMSkljiykv/IgEriMN+EBIW6hnkGe/r76Ua4efq46jEAAH7+ZNY=',
  'rgb.bmp': 'eJxz8v3GAAFmDAwMGgwMDBxQzMggARY/wIAJ/iMjZEAlcRQbkHlUEgcA1hRibQ==',
  'lzw.tiff':
    'eJzz9NRiSGdgYGiwP8DA/oeLk63pwIOAHSpmktwtLokBHSVh8uydx5IFM57YqUq3HE8J9Ajhk1ZtOpUatJNHyl+/w1styLNlVrLx1JPpwZFHTjFxMECgBwMDAyMDA5zmY/jHwAJmgQEjhM0BYiKxmRiZGVgYGBj8GRgYmBmZweKsDAwMbFA2EwMDgyCSelGoOEiPGJK4OJTtzsDAIMXICmaHMzAwSEPZ8QwMDBpIZgYhsUEAAByXIBE=',
  'rgb16.tiff':
    'eJzz9NRicGNgYKiYk/zv/LkDBw70OBoZFPwJP+CUtEom4usnh1kf7dVO9jDzmX1lOGqUGijAAIIeDAwMjAwMcJqX4R8DC5gFBowQNgeIicRmYmRmYGZgYDBgYGBgZmQGi29qYGBgg7KZGBgYBJHUi0LFQXrEkMTFoWwNBgYGKUZWMNuMgYFBGsq2A8khmQkCAD8LGhg=',
  'rgb.jpg':
    'eJz7f+P/bQZnBg4WEGAFAzZkwM7OzsHBwc7ODmJycHBwcHJyQiguLi4eHm5uPj4+QUGR/0cYyhkYGRlQAQsjI7oYC7sAAwMzGzuSsJCIsFgSgyiHoBuz41HlNlZnQQYGFiZmQYQSYUFREXahJAZWt0TX1qYUZydlNWYWcTHFQ0cc/x9gEORg4GDgYGYUYmASYmAWYvh/i4GHmZGBSZBZkMGeIXh/132TO58eGa2fudRHtl5B0fN1t7frldS+qn8vOWYyWxdqV8haVDY7TVAw/qc453vH6gXu1vOPxasGNl167aV2klP2367m9rMrPiW23Zpz+Z/4zJyzeu5b6//fBADuPENY',
  'lossless.webp': 'eJwL8nRzM2JgYAh3dQoIC7DwUWNgYNBnP8AoIK8g4HFP3qr35/z/P/sb2hcsyJVepuK9SeU+m9Ki/4p1P5gB5rgUVQ==',
  'rgb.iff': 'eJxz8w/yZWBg8vD0cfJ18vVwYWBgEGHgYOBgYGBgkGBgZGBgYGQE8Z38XSIZGJgUGD8wYEf82NF/NDjk9eNQhxP9x4GGqTkAGbxpXQ==',
};

export const SAMPLES = Object.fromEntries(
  Object.entries(DEFLATED).map(([name, text]) => [name, inflateSync(Buffer.from(text, 'base64'))]),
);

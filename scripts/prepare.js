// npm runs this after an install in the checkout, before packing, and on the clone it makes of a git URL.
import { install } from './setup.js';

install();
await import('./build.js');

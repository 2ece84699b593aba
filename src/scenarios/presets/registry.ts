import { bluefin } from './bluefin.js';
import { bigeye } from './bigeye.js';
import { dorado, doradoAges } from './dorado.js';
import type { Preset } from './preset.js';
import { swordfishHigh, swordfishLow } from './swordfish.js';

export const PRESETS: readonly Preset[] = [swordfishHigh, swordfishLow, bigeye, dorado, doradoAges, bluefin];

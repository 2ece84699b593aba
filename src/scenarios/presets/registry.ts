import type { Preset } from './preset.js';
import { swordfishHigh, swordfishLow } from './swordfish.js';

export const PRESETS: readonly Preset[] = [swordfishHigh, swordfishLow];

import { importLogFiles } from '../../main/import/import-files.ts';
import { publicData } from './paths.ts';

const [WARM_C, COLD_C] = [19.72, 10];

/** The public laboratory tests. `lossWPerK` is HPWHsim's, and `roomC` is nominal where the file has no room. */
export const LABORATORY_HEATERS = [
  {
    name: 'GeoSpring',
    volumeM3: 0.1703,
    lossWPerK: 1.89,
    tests: [
      { file: 'ge-geospring/GEred_DOE_24hr67', roomC: WARM_C },
      { file: 'ge-geospring/GEred_DOE_24hr50', roomC: COLD_C },
      { file: 'ge-geospring/GEred_DP_SHW50', roomC: COLD_C },
    ],
  },
  {
    name: 'Voltex 60',
    volumeM3: 0.216,
    lossWPerK: 2.03,
    tests: [
      { file: 'aosmith-voltex60/Voltex60_DOE_24hr67', roomC: WARM_C },
      { file: 'aosmith-voltex60/Voltex60_DP_SHW50', roomC: COLD_C },
    ],
  },
  { name: 'RE2H50', volumeM3: 0.17, lossWPerK: 1.9, tests: [{ file: 'bradford-white/RE2H50_UEF67' }] },
  {
    name: 'RE2HP65',
    volumeM3: 0.246,
    lossWPerK: 1.9,
    tests: [{ file: 'bradford-white/RE2HP65_UEF67' }, { file: 'bradford-white/RE2HP65_HVDT' }],
  },
];

export const readLaboratoryTest = ({ file, roomC = undefined }, options = {}) =>
  importLogFiles([publicData(`measured/${file}.csv`)], { ambientC: roomC && [roomC], ...options });

// Things that go wrong during a simulated test, for `runPlan`'s `disturb`.

const TAP_L_MIN = 6;

export const flowing =
  (flowLMin, inletC, fromS = 0, toS = Infinity) =>
  (plant, atS, partS) => {
    const openS = Math.min(atS + partS, toS) - Math.max(atS, fromS);
    if (openS > 0) plant.draw((flowLMin * openS) / 60, inletC);
  };

export const drawing = (litres, inletC, fromS) => flowing(TAP_L_MIN, inletC, fromS, fromS + (60 * litres) / TAP_L_MIN);

/** Heat that the log's power columns do not show. */
export const firing = (element, powerW, fromS, forS) => (plant, atS, partS) => {
  if (atS < fromS || atS >= fromS + forS) return;
  const watts = 100 * powerW;
  plant.advance(partS / 100, element === 'lower' ? watts : 0, element === 'upper' ? watts : 0, 20);
};

/** When the last element goes off. */
export const heatEndS = ({ timeS, powerLowerW }) => timeS[powerLowerW.findLastIndex((watts) => watts > 0) + 1];

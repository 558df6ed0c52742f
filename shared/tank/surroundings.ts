/** These stand in where nothing was measured or stated. */
export const USUAL_ROOM_C = 20;
export const USUAL_INLET_C = 15;

/** A room reading outside this is a probe's fault. */
export const ROOM_RANGE_C: [number, number] = [-45, 70];
/** What the cold water may be given or fitted as. */
export const INLET_RANGE_C: [number, number] = [0, 40];

/** Far more than any house's pipes carry. A flow over it is a meter's fault. */
export const HIGHEST_FLOW_L_MIN = 200;

export const MINUTE_S = 60;
export const QUARTER_HOUR_S = 900;
export const HOUR_S = 3600;
export const DAY_S = 86_400;
export const DAY_MS = 1000 * DAY_S;

// Frequencies and times, as people write them.

/** @type {Record<string, number>} */
const EXPONENTS = { m: 6, mhz: 6, k: 3, khz: 3, hz: 0 };

/** @param {number} value @param {number} decimals */
function trimmed(value, decimals) {
  return String(Number(value.toFixed(decimals)));
}

/** "14.074 MHz", "137.7777 kHz" or "10 Hz". @param {number} hz */
export function formatHz(hz) {
  if (Math.abs(hz) >= 1e6) return `${(hz / 1e6).toFixed(8).replace(/0{1,5}$/, "")} MHz`;
  return Math.abs(hz) >= 1e3 ? `${trimmed(hz / 1e3, 5)} kHz` : `${trimmed(hz, 3)} Hz`;
}

/** @param {number} hz */
export function formatOffset(hz) {
  return `${hz < 0 ? "−" : hz > 0 ? "+" : ""}${formatHz(Math.abs(hz))}`;
}

/**
 * Reads "14.074M", "7030 kHz", "145,5" or "14.074.000". A bare number is in the first of MHz, kHz
 * and Hz that puts it within `span`.
 * @param {string} text @param {Span} span
 */
export function parseHz(text, span) {
  const compact = text.replace(/\s/g, "").toLowerCase();
  if (/^\d{1,3}([.,]\d{3}){2}(hz)?$/.test(compact)) return Number(compact.replace(/\D/g, ""));
  const [, digits, unit] = /^(\d+[.,]?\d*|[.,]\d+)(mhz|khz|hz|m|k)?$/.exec(compact) ?? [];
  if (!digits) throw new Error(`"${text}" is not a frequency; write one like 14.074M or 7030k`);
  if (/^[1-9]\d{0,2},\d{3}(k|khz|hz)$/.test(compact)) {
    throw new Error(`"${text}" has two readings; use a decimal point, or no comma`);
  }
  const scaled = (/** @type {number} */ exponent) => Number(`${digits.replace(",", ".")}e${exponent}`);
  if (unit) return scaled(EXPONENTS[unit]);
  const readings = [6, 3, 0].map(scaled);
  const inRange = readings.find((hz) => hz >= span.min_hz && hz <= span.max_hz);
  return inRange ?? readings.find((hz) => hz < 1e9) ?? scaled(0);
}

/** "2:05" or "1:02:05". @param {number} seconds */
export function formatClock(seconds) {
  const whole = Math.max(0, Math.round(seconds));
  const two = (/** @type {number} */ value) => String(Math.floor(value) % 60).padStart(2, "0");
  if (whole < 3600) return `${Math.floor(whole / 60)}:${two(whole)}`;
  return `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

/** @param {number} seconds */
export function formatLength(seconds) {
  return seconds < 60 ? `${trimmed(seconds, seconds < 1 ? 2 : 1)} s` : formatClock(seconds);
}

/**
 * The time in UTC, after the date unless that is today's.
 * @param {number | string} time Seconds since 1970, or ISO 8601.
 */
export function formatUtc(time) {
  const stamp = new Date(typeof time === "number" ? time * 1000 : time).toISOString();
  const today = stamp.startsWith(new Date().toISOString().slice(0, 10));
  return stamp.slice(today ? 11 : 0, 19).replace("T", " ");
}

/** "tune_aerial" becomes "Tune aerial". @param {string} name */
export function titled(name) {
  const words = name.replaceAll("_", " ").replace(/\b(vfo( [ab])?|cb|id|eeprom)\b/g, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

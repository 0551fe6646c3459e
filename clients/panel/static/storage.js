// The browser's storage, which a user may have forbidden.

/** @param {string} key */
export function recall(key) {
  try {
    return sessionStorage.getItem(`shackd.${key}`) ?? localStorage.getItem(`shackd.${key}`);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string | null} value @param {boolean} [lasting] Beyond this tab. */
export function keep(key, value, lasting = true) {
  try {
    sessionStorage.removeItem(`shackd.${key}`);
    localStorage.removeItem(`shackd.${key}`);
    if (value !== null) (lasting ? localStorage : sessionStorage).setItem(`shackd.${key}`, value);
  } catch {
    // It then lasts as long as the page.
  }
}

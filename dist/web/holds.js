// Tells the other tabs which runs this one shows or offers, so that they do not delete those runs.
// It uses localStorage, because a suspended tab answers no messages and Web Locks need HTTPS.

const PREFIX = "coopscope holds ";
const OWN_KEY = `${PREFIX}${Date.now()}-${Math.random()}`;
/** A tab that was killed cannot remove its entry, so an entry expires unless it is renewed. */
const VALID_FOR_MILLISECONDS = 24 * 3600 * 1000;
const RENEW_AFTER_MILLISECONDS = 60 * 1000;

/** @type {string[]} */
let own = [];
let hasLeft = false;

/** @returns {void} */
function publish() {
  try {
    if (hasLeft || own.length === 0) localStorage.removeItem(OWN_KEY);
    else localStorage.setItem(OWN_KEY, JSON.stringify({ paths: own, until: Date.now() + VALID_FOR_MILLISECONDS }));
  } catch {
    // Where the browser forbids storage, tabs share no runs either.
  }
}

/** @param {string[]} paths All the runs that this tab is using. @returns {void} */
export function setHolds(paths) {
  own = paths;
  publish();
}

/** @param {string} path @returns {boolean} */
export function isHeldByAnotherTab(path) {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX) && key !== OWN_KEY).some((key) => {
      /** @type {{ paths: string[], until: number }} */
      const { paths, until } = JSON.parse(localStorage.getItem(key) ?? "{}");
      if (until > Date.now()) return paths.includes(path);
      localStorage.removeItem(key);
      return false;
    });
  } catch {
    return false;
  }
}

/** A tab that the browser has killed and loaded again still has its sessionStorage. So has a duplicate of a living tab. @returns {void} */
function releaseHoldsOfKilledPage() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    const earlier = sessionStorage.getItem(PREFIX);
    if (earlier && (navigation?.type === "reload" || Reflect.get(document, "wasDiscarded"))) localStorage.removeItem(earlier);
    sessionStorage.setItem(PREFIX, OWN_KEY);
  } catch {
    // Storage is forbidden, or this is a worker.
  }
}

releaseHoldsOfKilledPage();
setInterval(publish, RENEW_AFTER_MILLISECONDS);
for (const type of ["pageshow", "pagehide"]) {
  addEventListener(type, () => {
    hasLeft = type === "pagehide";
    publish();
  });
}

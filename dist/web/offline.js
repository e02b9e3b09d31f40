// The service worker, which keeps one whole build for use without a network. `dist/build` fills in the
// build's folder and files, so that every build has another script and browsers install it anew.

const FOLDER = "BUILD";
const FILES = "BUILD_FILES".split(" ");
/** A network that has not answered after this time counts as none. */
const PAGE_PATIENCE_MILLISECONDS = 4000;
/** A course is worth a longer wait, since answers to an outdated one are not graded. */
const COURSE_PATIENCE_MILLISECONDS = 30_000;

const scope = self.registration.scope;
/** Other pages of the same site have caches too. */
const prefix = `coopscope ${scope} `;
const COURSES = `${prefix}courses`;

// `addAll` stores all of the files or none, so an unfinished download leaves the older build in use.
self.addEventListener("install", (event) => event.waitUntil((async () => {
  await (await caches.open(prefix + FOLDER)).addAll(FILES.map((file) => `${FOLDER}/${file}`));
  await self.skipWaiting();
})()));

self.addEventListener("activate", (event) => event.waitUntil((async () => {
  const older = (await caches.keys()).filter((name) => name.startsWith(`${prefix}build-`) && name !== prefix + FOLDER);
  // A page of the build before may still be loading.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
})()));

/** @param {Request | string} request @returns {Promise<Response | undefined>} */
const find = (request) => caches.match(request, { ignoreVary: true });

/**
 * What `asked` gives or, if the network fails or is slow, what `kept` finds.
 * @param {Promise<Response>} asked @param {() => Promise<Response | undefined>} kept @param {number} patience
 * @returns {Promise<Response>}
 */
async function freshOr(asked, kept, patience) {
  /** @type {Promise<undefined>} */
  const late = new Promise((resolve) => setTimeout(resolve, patience));
  const fresh = await Promise.race([asked.catch(() => undefined), late]);
  return fresh && fresh.status < 500 ? fresh : (await kept().catch(() => undefined)) ?? asked;
}

/** The page that names this build, and no other. @returns {Promise<Response | undefined>} */
async function keptPage() {
  const page = await find(`${FOLDER}/page.html`);
  return page && new Response(page.body, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

/** @param {Request} request @returns {Promise<Response>} */
async function fetchAndKeepCourse(request) {
  const response = await fetch(request);
  const copy = response.clone();
  if (response.ok) caches.open(COURSES).then((cache) => cache.put(request, copy)).catch(() => {});
  return response;
}

/**
 * Firefox breaks a download off when a newer service worker takes over, so that must wait for its end.
 * @param {FetchEvent} event @returns {Promise<Response>}
 */
async function fetchToTheEnd(event) {
  const response = await fetch(event.request);
  event.waitUntil(response.clone().blob().catch(() => {}));
  return response;
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).split(/[?#]/)[0];
  if (request.mode === "navigate" && ["", "index.html"].includes(path)) {
    event.respondWith(freshOr(fetch(request.url, { cache: "no-cache", redirect: "manual" }), keptPage, PAGE_PATIENCE_MILLISECONDS));
  } else if (path.startsWith("build-")) {
    event.respondWith(find(request).catch(() => undefined).then((kept) => kept ?? fetchToTheEnd(event)));
  } else if (request.mode !== "navigate" && path.endsWith(".ron")) {
    event.respondWith(freshOr(fetchAndKeepCourse(request), () => find(request), COURSE_PATIENCE_MILLISECONDS));
  }
});

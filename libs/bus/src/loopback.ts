/** Whether a host, as it stands in a URL, is this machine and can be reached from no other. */
export function isLoopback(host: string): boolean {
  return /^(127(\.\d{1,3}){3}|localhost|\[::1\])$/i.test(host);
}

/** Whether every NATS server in a list is on loopback, and is not asked to use TLS. */
export function isLocalBus(urls: string): boolean {
  return urls.split(',').every((url) => isLoopback(url.trim().replace(/^nats:\/\/|:\d+\/?$/g, '')));
}

import { launch } from 'puppeteer-core';
import { findProgram, type Launch } from './driver.js';

/** Firefox's own traffic: updates, telemetry, lists, tests of the connection, and looking ahead. */
const QUIET = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.prefetch-next': false,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** The installed Firefox, over WebDriver BiDi. Playwright needs a build of its own. */
export const launchFirefox: Launch = async ({ hostname, port }) => {
  const browser = await launch({
    browser: 'firefox',
    defaultViewport: { width: 1280, height: 900 },
    executablePath: findProgram(['firefox-esr', 'firefox'], 'firefox-esr'),
    // Without the first, a release ignores the preference for its settings server.
    env: { MOZ_REMOTE_SETTINGS_DEVTOOLS: '1', ...process.env },
    extraPrefsFirefox: {
      ...QUIET,
      'network.proxy.type': 1,
      'network.proxy.http': hostname,
      'network.proxy.http_port': +port,
      'network.proxy.ssl': hostname,
      'network.proxy.ssl_port': +port,
    },
  });
  const page = await browser.newPage();
  return {
    goto: async (url) => void (await page.goto(url)),
    reload: async () => void (await page.reload()),
    evaluate: (script, argument) => page.evaluate(`(${script})(${JSON.stringify(argument)})`) as never,
    async drag(first, ...rest) {
      await page.mouse.move(...first);
      await page.mouse.down();
      for (const point of rest) await page.mouse.move(...point);
      await page.mouse.up();
    },
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
};

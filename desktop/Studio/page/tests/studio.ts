import { readFileSync } from 'node:fs';
import { test as base, expect, type ConsoleMessage, type Page, type Request } from '@playwright/test';
import { inRepo, startStudio } from './armctl';

let boards = 0;

/** The page, as its user sees it. */
export class Studio {
  constructor(readonly page: Page, readonly address: string) {}

  /** Opens a fresh virtual board. Its name is new, so it cannot be taken for the one before. */
  async open(robot: string, name = `${robot}-${++boards}`) {
    const text = readFileSync(inRepo(`board-configs/${robot}.toml`), 'utf8').replace(/^name = .*/m, `name = ${JSON.stringify(name)}`);
    await expect(await this.page.request.post(`${this.address}api/simulate`, { data: { text } })).toBeOK();
    await this.page.goto(this.address);
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(name);
    await this.isIn('Alarm');
  }

  async home() {
    await this.button('Home').click();
    await this.isIn('Idle');
  }

  button = (name: string) => this.page.getByRole('button', { name, exact: true });

  field = (label: string) => this.page.getByLabel(label, { exact: true });

  notice = (text: string) => this.page.locator('.notice', { hasText: text });

  show = (view: string) => this.page.getByRole('tab', { name: view }).click();

  isIn = (state: string) => expect(this.field('State')).toHaveText(state);

  /** X, Y, Z, A, B and C as the board reports them. */
  pose = async () => (await this.page.locator('.readout dd').allTextContents()).map(Number);

  axis = (letter: string) => expect.poll(async () => (await this.pose())['XYZABC'.indexOf(letter)]);

  /** Drags the target by its middle, in pixels, and keeps hold of it. */
  async grab(right: number, down: number) {
    await this.page.evaluate(() => new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    const { x, y } = await this.page.locator('.target-anchor').evaluate(anchor => anchor.getBoundingClientRect().toJSON() as DOMRect);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 2 });
  }

  async type(line: string) {
    await this.field('Command').fill(line);
    await this.field('Command').press('Enter');
  }

  async runProgram(text: string) {
    await this.show('Program');
    await this.field('G-code').fill(text);
    await this.button('Run').click();
  }

  async choose(button: string, name: string, content: string) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button(button).click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  }

  async download(button: string) {
    const download = this.page.waitForEvent('download');
    await this.button(button).click();
    const path = test.info().outputPath((await download).suggestedFilename());
    await (await download).saveAs(path);
    return { path, text: readFileSync(path, 'utf8') };
  }
}

/** All tests share one server and one tab, which are slow to start. Each fails on an error in the page, or on a request to anywhere else. */
export const test = base.extend<{ studio: Studio }, { address: string; tab: Page }>({
  address: [async ({}, use) => {
    const server = await startStudio();
    await use(server.address);
    await server.stop();
  }, { scope: 'worker' }],
  tab: [async ({ browser }, use) => {
    // Without a graphics card, pixels and frames cost processor time that other tests need. The layout is the same with fewer.
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 0.5, reducedMotion: 'reduce' });
    await context.addInitScript(() => {
      window.requestAnimationFrame = draw => window.setTimeout(() => draw(performance.now()), 250);
      if (location.protocol === 'http:') localStorage.clear();
    });
    context.setDefaultTimeout(60_000);
    await use(await context.newPage());
    await context.close();
  }, { scope: 'worker' }],
  page: ({ tab }, use) => use(tab),
  studio: async ({ page, address }, use) => {
    const faults: string[] = [];
    const onError = (error: Error) => faults.push(error.message);
    const onConsole = (message: ConsoleMessage) => message.text().includes('Content Security Policy') && faults.push(message.text());
    const onRequest = (request: Request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url());
    page.on('pageerror', onError).on('console', onConsole).on('request', onRequest);
    await use(new Studio(page, address));
    page.off('pageerror', onError).off('console', onConsole).off('request', onRequest);
    expect(faults).toEqual([]);
  },
});

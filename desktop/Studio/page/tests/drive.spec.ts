import { expect } from '@playwright/test';
import { test } from './studio';

test('homes the arm, and moves it to a dragged target', async ({ studio, page }) => {
  await studio.open('desk-arm');
  await expect(studio.button('Jog X+')).toBeDisabled();
  await studio.home();
  const park = await studio.pose();
  expect(park.slice(0, 3)).toEqual([130, 0, 160]);

  await studio.grab(30, 50);
  await expect(studio.field('Reach')).toHaveText('Reachable');
  await page.mouse.up();
  expect(await studio.pose()).toEqual(park);
  const target = await Promise.all([...'XYZ'].map(async axis => Number(await studio.field(`Target ${axis}`).inputValue())));
  expect(target[2]).toBeLessThan(140);
  await studio.button('Move').click();
  await expect.poll(async () => (await studio.pose()).slice(0, 3)).toEqual(target);
  await studio.isIn('Idle');

  await studio.field('Target Z').fill('100');
  await studio.button('Line').click();
  await studio.axis('Z').toBe(100);
});

test('refuses a target that is out of reach', async ({ studio, page }) => {
  await studio.open('desk-arm');
  await studio.home();
  const park = await studio.pose();
  await studio.field('Move on release').check();
  await studio.grab(300, -150);
  await expect(studio.field('Reach')).toContainText('Out of reach by');
  await expect(studio.button('Move')).toBeDisabled();
  await page.mouse.up();
  await expect(studio.notice('Nothing moved')).toBeVisible();

  await studio.type('G0 X900');
  await expect(studio.notice('error:33')).toBeVisible();
  await expect(studio.field('Serial lines')).toContainText('$HokG0 X900');
  expect(await studio.pose()).toEqual(park);
});

test('ends a jog when the tab loses focus or closes', async ({ studio, page }) => {
  const orders: string[] = [];
  page.once('websocket', socket => socket.on('framesent', ({ payload }) => orders.push((JSON.parse(payload.toString()) as { type: string }).type)));
  await studio.open('desk-arm');
  await studio.home();
  await studio.field('Speed').fill('1');
  await page.getByRole('application').focus();
  await page.keyboard.down('f');
  await studio.axis('Z').toBeLessThan(159.8);
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  await expect.poll(() => orders.at(-1)).toBe('jogEnd');
  await studio.isIn('Idle');
  await page.keyboard.up('f');

  // At this speed the arm would go on for minutes, far longer than the wait for Idle.
  const other = await page.context().newPage();
  await other.goto(studio.address);
  await other.getByLabel('Speed', { exact: true }).fill('1');
  await expect(other.getByLabel('Jog Z−')).toBeEnabled();
  await other.getByLabel('Jog Z−').focus();
  await other.keyboard.down('f');
  await studio.axis('Z').toBeLessThan((await studio.pose())[2] - 0.2);
  await other.close();
  await studio.isIn('Idle');
});

test('moves another tip of a branched arm, and shows its workspace', async ({ studio, page }) => {
  await studio.open('pan-tilt-arm');
  await studio.home();
  await studio.field('Tip').selectOption('camera');
  await studio.axis('X').toBe(-95);
  await studio.field('Target X').fill('-120');
  await studio.field('Target Y').fill('25');
  await expect(studio.field('Reach')).toContainText('Reachable');
  await studio.field('Target Y').press('Enter');
  await studio.axis('Y').toBe(25);
  await studio.button('Record pose').click();
  await expect(studio.field('Last line')).toContainText('3 G0');
  await studio.button('Workspace').click();
  await expect(page.getByText('Manipulability')).toBeVisible();
});

test('walks the biped', async ({ studio, page }) => {
  await studio.open('biped-12');
  await studio.home();
  const [start] = await studio.pose();
  await studio.field('Stride').fill('30');
  await studio.button('Forward').click();
  await studio.axis('X').toBeGreaterThan(start + 20);
  await studio.isIn('Idle');
  await studio.axis('X').toBeCloseTo(start + 60, 0);
  await expect(page.getByText('Centre of mass')).toBeVisible();
  await expect(page.getByText('ZMP', { exact: true })).toBeVisible();
});

test('works by keyboard alone, and every view fits 1280 x 720', async ({ studio, page }) => {
  const tabTo = async (label: string) => {
    const control = studio.button(label).or(studio.field(label));
    for (let presses = 0; presses < 70 && !await control.evaluate(element => element === document.activeElement); presses++) await page.keyboard.press('Tab');
    await expect(control).toBeFocused();
  };
  await studio.open('desk-arm');
  await tabTo('Home');
  await page.keyboard.press('Enter');
  await studio.isIn('Idle');
  await tabTo('waist');
  await page.keyboard.press('PageUp');
  await studio.axis('C').toBe(18);
  await tabTo('Gripper');
  await page.keyboard.press('End');
  await expect(page.getByText('100%')).toBeVisible();

  await page.getByRole('tab', { name: 'Drive' }).focus();
  for (const view of ['Program', 'Monitor', 'Design', 'Drive']) {
    await page.keyboard.press('ArrowRight');
    await expect(page.getByRole('tabpanel', { name: view })).toBeVisible();
    await expect(studio.button('Stop')).toBeInViewport({ ratio: 1 });
    const overflows = (boxes: Element[]) => boxes.some(box => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth);
    await expect.poll(() => page.locator('html, #panel').evaluateAll(overflows)).toBe(false);
  }
  expect(await page.evaluate(() => performance.getEntriesByName('drawn').length)).toBe(1);
});

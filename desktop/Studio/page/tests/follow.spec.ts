import { expect } from '@playwright/test';
import { test } from './studio';

test('follows a dragged target and a gamepad, and plays that motion again', async ({ studio, page }) => {
  await studio.open('desk-arm');
  await studio.home();
  await studio.button('Record motion').click();
  await studio.field('Follow').check();
  await studio.grab(20, 30);
  await studio.axis('Z').toBeLessThan(150);
  await page.mouse.up();
  await studio.isIn('Idle');

  const plug = (enabled: boolean) => page.evaluate(held => {
    const buttons = Array.from({ length: 16 }, (_, i) => ({ pressed: held && i === 4 }));
    navigator.getGamepads = () => [{ id: 'Test pad', mapping: 'standard', axes: [0, 0, 0, -0.6], buttons } as unknown as Gamepad];
  }, enabled);
  const height = (await studio.pose())[2];
  await plug(false);
  await expect(studio.field('Gamepad')).toContainText('left bumper');
  expect((await studio.pose())[2]).toBe(height);
  await plug(true);
  await studio.axis('Z').toBeGreaterThan(height + 3);
  await plug(false);
  await studio.isIn('Idle');

  await studio.button('End recording').click();
  const end = (await studio.pose())[2];
  await studio.type('$Move=10,0,0,0,-90,0');
  await studio.axis('Z').toBe(160);
  await studio.show('Program');
  await studio.button('Run').click();
  await expect(studio.field('Serial lines')).toContainText('$Pace=0ok');
  await studio.axis('Z').toBeCloseTo(end, 0);
});

import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { inRepo } from './armctl';
import { test } from './studio';

test('opens an SVG as a program, and shows it on the table before it runs', async ({ studio, page }) => {
  const view = () => page.locator('canvas').first().screenshot({ mask: [page.locator('.notice')] });
  await studio.open('desk-arm');
  await studio.show('Program');
  await studio.choose('Open', 'boat.svg', readFileSync(inRepo('examples/drawing/sailboat.svg'), 'utf8').replace('</svg>', '<text>&lt;b></text></svg>'));
  await expect(studio.field('Progress')).toHaveText(/^boat\.gcode, \d+ lines/);
  await expect(studio.notice('the text "<b>" is not drawn')).toBeVisible();
  await studio.isIn('Alarm');

  // Without its first line the program is no drawing, and the view is the same but for the strokes.
  const shown = await view();
  await studio.field('G-code').fill('G0 X150\n');
  await expect.poll(async () => (await view()).equals(shown)).toBe(false);
});

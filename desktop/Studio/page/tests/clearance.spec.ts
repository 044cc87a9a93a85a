import { expect } from '@playwright/test';
import { partsNamedIn } from '../src/contact';
import { test } from './studio';

test('names the two parts that a target would make touch', async ({ studio }) => {
  await studio.open('desk-arm');
  await studio.home();
  await studio.axis('Z').toBe(160);
  await studio.button('Capsules').click();
  for (const [axis, value] of [['X', '30'], ['Z', '100']]) {
    await studio.field(`Target ${axis}`).fill(value);
    await studio.field(`Target ${axis}`).press('Tab');
  }
  await expect(studio.field('Reach')).toContainText('would touch link waist');
  await expect(studio.button('Move')).toBeDisabled();
  expect(partsNamedIn(await studio.field('Reach').textContent())).toContain('waist');
  expect(partsNamedIn('error:33 The tool would go below the floor at the target')).toEqual(['tool', 'the floor']);
});

import { expect } from '@playwright/test';
import { run } from './armctl';
import { test } from './studio';

const markup = '<b id=planted>x</b>', escaped = markup.replaceAll('<', '&lt;');
const urdf = `<robot name="${escaped}">
  <link name="base"/><link name="arm"/><link name="tip ${escaped}"/>
  <joint name="${escaped}" type="revolute">
    <parent link="base"/><child link="arm"/><origin xyz="0 0 0.05"/><axis xyz="0 0 1"/><limit lower="-1" upper="1" velocity="1" effort="1"/>
  </joint>
  <joint name="end" type="fixed"><parent link="arm"/><child link="tip ${escaped}"/><origin xyz="0.1 0 0"/></joint>
</robot>`;

test('edits, exports and reloads a robot', async ({ studio, page }) => {
  await studio.open('desk-arm');
  await studio.show('Design');
  await studio.field('elbow limits.0').fill('100');
  await expect(studio.field('elbow limits.0')).toHaveAttribute('aria-invalid', 'true');
  await expect(page.getByRole('table').getByRole('alert')).toContainText('limits');
  await expect(studio.button('Export')).toBeDisabled();
  await studio.field('elbow limits.0').fill('-50');
  await expect(studio.field('Check')).toContainText('Valid: 6 joints');

  const label = page.locator('.tag', { hasText: 'tool' }), before = (await label.boundingBox())!.y;
  await studio.field('shoulder dh.a').fill('150');
  await expect.poll(async () => (await label.boundingBox())?.y).toBeLessThan(before - 10);
  const { path, text } = await studio.download('Export');
  expect(run('check', path).stdout).toContain('is valid: 6 joints');

  await page.reload();
  await expect(studio.field('shoulder dh.a')).toHaveValue('120');
  await studio.choose('Open TOML or URDF', 'mine.toml', text);
  await expect(studio.field('shoulder dh.a')).toHaveValue('150');
  await expect(studio.field('elbow limits.0')).toHaveValue('-50');
  await studio.button('Simulate').click();

  // The longer arm lies in its rest pose until it is homed.
  await studio.axis('Z').toBe(8.9);
  await studio.home();
  await studio.axis('Z').toBe(190);
});

test('imports a URDF, and shows every name as text', async ({ studio, page }) => {
  const planted = page.locator('#planted');
  await studio.open('desk-arm', markup);
  await expect(studio.field('Serial lines')).toContainText(markup);
  await expect(planted).toHaveCount(0);

  await studio.show('Design');
  await studio.field('waist name').fill(markup);
  await studio.field('waist name').press('Enter');
  await expect(studio.field(`${markup} name`)).toHaveAttribute('aria-invalid', 'true');
  await studio.choose('Open TOML or URDF', 'broken.urdf', urdf.replace('<child link="arm"/>', `<child link="${escaped}"/>`));
  await expect(studio.notice('broken.urdf')).toContainText(markup);
  await expect(planted).toHaveCount(0);

  await studio.choose('Open TOML or URDF', 'arm.urdf', urdf);
  await studio.button('Replace').click();
  await expect(studio.field('Check')).toContainText('Valid: 1 joint');
  await page.getByLabel(/ axis$/).selectOption('−y');
  await expect(page.getByRole('textbox', { name: 'Config' })).toContainText('axis = [0, -1, 0]');
  await expect(planted).toHaveCount(0);
  expect(run('check', (await studio.download('Export')).path).status).toBe(0);
});

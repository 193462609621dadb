import { it } from 'vitest';
import { describeInBrowser, openWorkbench } from '../support/workbench.ts';

describeInBrowser('the editor', () => {
  it('shows its views', async () => {
    const { page } = await openWorkbench();
    await page.getByRole('tab', { name: 'Scenario' }).click();
  });
});

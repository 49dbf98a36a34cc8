import type { Page } from 'playwright-core';
import { button, field } from '../harness/browser';
import type { TestUser } from '../harness/users';

/** Replaces a field's text, key by key. */
export async function type(page: Page, label: string, text: string) {
  await field(page, label).last().click();
  await page.keyboard.press('Control+A');
  await page.keyboard.press('Backspace');
  await page.keyboard.type(text);
}

export function follow(page: Page, name: string) {
  return page.getByRole('link', { name, exact: true }).first().click();
}

/** Types a column's name into a new condition, and goes on without picking it from the list. */
export async function addCondition(page: Page, column: string, test?: string, value?: string) {
  await button(page, 'Add a condition').click();
  await page
    .getByRole('combobox', { name: 'Column', exact: true })
    .last()
    .pressSequentially(column);
  await page.keyboard.press('Tab');
  if (test) await field(page, 'Test').last().selectOption(test);
  if (value) await type(page, 'Value', value);
}

export async function signIn(page: Page, { name, password }: TestUser) {
  await type(page, 'User name', name);
  await type(page, 'Password', password);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name }).waitFor();
}

export async function jobsOf(page: Page) {
  const answer = await page.request.get('./api/jobs?last=1000');
  return (await answer.json()) as { id: string; phase: string; runId: string; rowCount: number }[];
}

import { browserPages, button, field, sees, seriousViolations } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { almagest } from '../harness/shared';
import { newUserWith } from '../harness/users';
import { follow, signIn } from './person';

describeWith('chromium')('people', () => {
  const open = browserPages();

  it('set a password through a link that no request carries, and then change it', async () => {
    const user = await newUserWith();
    const link = new URL((await almagest('user', 'link', user.name)).stdout.trim());
    // The link ends the session that this browser has.
    const page = await open('/account', { signedInAs: user, provokes: /status of 40[34]/ });
    await button(page, 'Sign out').waitFor();
    const sent: string[] = [];
    page.on('request', (request) => sent.push(request.url(), request.headers().referer));
    const choose = async (password: string, again: string, verb: string) => {
      await field(page, 'New password').fill(password);
      await field(page, 'The same again').fill(again);
      await button(page, verb).click();
    };
    await page.goto(page.url() + link.hash);
    await sees(page, `Your user name is ${user.name}`);
    await choose('the first password', 'a slip of the hand', 'Set the password and sign in');
    await sees(page, 'The two new passwords differ.');
    expect(await seriousViolations(page)).toEqual([]);
    await choose('the first password', 'the first password', 'Set the password and sign in');

    await field(page, 'Current password').fill(user.password);
    expect([page.url(), ...sent].join()).not.toContain(link.hash.slice(-64));
    await choose('the second password', 'the second password', 'Change the password');
    await sees(page, 'The current password is wrong.');
    await field(page, 'Current password').fill('the first password');
    await button(page, 'Change the password').click();
    await sees(page, 'Your password is changed.');
    await button(page, 'Sign out').click();
    await page.waitForEvent('load');
    await signIn(page, { ...user, password: 'the second password' });
    await page.goto(page.url() + link.hash);
    await sees(page, 'This link has been used');
  });

  it('add and remove the members of a program that they lead', async () => {
    const [pi, member] = await Promise.all([newUserWith({ piOf: ['2024A/7'] }), newUserWith()]);
    const page = await open('/', { signedInAs: pi, provokes: 404 });
    await follow(page, pi.name);
    for (const [name, outcome] of [
      ['nobody', 'There is no user "nobody".'],
      [member.name.toUpperCase(), member.name],
    ]) {
      await field(page, 'New member').fill(name);
      await button(page, 'Add').click();
      await sees(page, outcome);
    }
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, `Remove ${member.name}`).click();
    await button(page, 'Remove').click();
    await page.getByRole('alertdialog').waitFor({ state: 'detached' });
    expect(await page.getByRole('listitem').allTextContents()).toEqual([`${pi.name}PI`]);
  });
});

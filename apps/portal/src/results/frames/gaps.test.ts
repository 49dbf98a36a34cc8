import { describeGap, describeNotFound } from './gaps';

it.each([
  [0, 'under a minute after it'],
  [-1 / 24, '60 minutes before it'],
  [0.25, '6 hours after it'],
  [-29.6, '30 days before it'],
])('calls %d days "%s"', (days, words) => expect(describeGap(days, 'it')).toBe(words));

it('counts the frames that lack each kind', () => {
  expect(
    describeNotFound([{ notFound: ['dark', 'flat'] }, { notFound: [] }, { notFound: ['dark'] }]),
  ).toBe('dark for 2 frames, flat for 1 frame');
});

import { offsetShowing, scrollMap, shiftOf } from './scrollMap';

test('a short list scrolls pixel for pixel', () => {
  expect(scrollMap(100, 20, 500)).toEqual({ height: 2000, maxOffset: 1500, ratio: 1 });
});

test('a list taller than an element can be reaches its last row at the end of the scroll bar', () => {
  const { height, maxOffset, ratio } = scrollMap(1_000_000, 80, 500);
  expect(height).toBeLessThan(17_000_000);
  expect((height - 500) * ratio).toBeCloseTo(maxOffset);
  expect(maxOffset + 500).toBe(80_000_000);
});

test('a row is shown with the least movement, or a third down if it is far', () => {
  expect([12, 9, 25, 500].map((index) => offsetShowing(index, 200, 20, 300))).toEqual([200, 180, 220, 9900]);
});

test('the view goes with the held row or with most rows in a refresh, and with the first when the user folds', () => {
  const moves = new Map(Object.entries({ sortedUp: -40, a: 1, b: 1, selected: 3 }));
  expect([shiftOf(moves, true, 'selected'), shiftOf(moves, true), shiftOf(moves, false, 'selected')]).toEqual([
    3, 1, -40,
  ]);
  expect(shiftOf(new Map(), true, 'selected')).toBeUndefined();
});

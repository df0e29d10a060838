/** @jest-environment jsdom */
import { act } from 'react';
import { createRoot } from 'react-dom/client';
import { LinkButtons } from './LinkButtons';

jest.mock('@grafana/ui', () => ({ Icon: () => null, useStyles2: () => ({}) }));
jest.mock('@grafana/runtime', () => ({
  locationService: { getLocation: () => ({ pathname: '/d/jobs', search: '' }) },
}));
jest.mock('../state/links/address', () => ({ useUrlSearch: () => '' }));
globalThis.IS_REACT_ACT_ENVIRONMENT = true;

test.each([
  ['a plain click runs it in place of the link', {}, 1],
  ['a click for a new tab follows the link', { ctrlKey: true }, 0],
])('where a link has its own handler, %s', (_, keys, calls) => {
  const onClick = jest.fn();
  const box = document.createElement('div');
  act(() => createRoot(box).render(<LinkButtons links={[{ title: 'Trace', href: '#trace', onClick }]} />));
  const click = new MouseEvent('click', { bubbles: true, cancelable: true, ...keys });
  box.querySelector('a').dispatchEvent(click);
  expect([onClick.mock.calls.length, click.defaultPrevented]).toEqual([calls, calls === 1]);
});

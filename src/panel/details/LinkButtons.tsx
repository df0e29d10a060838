import type { LinkModel } from '@grafana/data';
import { LinkButton } from '@grafana/ui';
import type { ReactElement } from 'react';

export function LinkButtons({ links }: { links: readonly LinkModel[] }): ReactElement {
  return (
    <>
      {links.map(({ href, title, target }, index) => (
        <LinkButton
          key={index}
          size="sm"
          variant="secondary"
          icon="external-link-alt"
          href={href}
          target={target}
          rel="noreferrer"
        >
          {title}
        </LinkButton>
      ))}
    </>
  );
}

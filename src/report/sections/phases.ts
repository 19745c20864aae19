import type { CompositePhase } from '../../shared/physics/composite.ts';
import { type Content, clip, type Html, html, joined } from '../kit/html.ts';
import { NAME_LENGTH, nameOf, percent } from '../words.ts';

export function badge(index: number): Html {
  return html`<b class="badge p${index}">${index + 1}</b>`;
}

/** `62% Al mp-134 + 38% SiC mp-8062`, with links. */
export function recipe(phases: CompositePhase[]): Content {
  const parts = phases.map(
    (phase) => html`<span class="part"><b>${percent(phase.fraction)}</b> ${material(phase)}</span>`,
  );
  return joined(parts, ' + ');
}

/** A phase's name, and the link to its page if the Materials Project has one. */
export function material(phase: CompositePhase): Html {
  const id = phase.material_id ?? '';
  const name = nameOf(phase);
  if (!/^(mp|mvc)-[0-9a-z]{1,20}$/.test(id)) return html`<bdi>${name}</bdi>`;
  const link = html`<a href="https://materialsproject.org/materials/${id}">${id}</a>`;
  return name === id ? link : html`<bdi>${name}</bdi> ${link}`;
}

/** The name that the problem gave a phase, unless that says nothing new. */
export function roleOf(phase: CompositePhase): string | undefined {
  const isPlain = /^phase[ _-]?\d+$/i.test(phase.name) || phase.name === phase.material_id;
  const role = clip(phase.name, NAME_LENGTH);
  return isPlain || role === nameOf(phase) ? undefined : role;
}

/** A bar split among the phases. The same numbers always stand beside it as text. */
export function shareBar(shares: number[], label: (index: number) => Content = () => ''): Html {
  const parts = shares.map(
    (share, index) =>
      share > 0 && html`<i class="p${index}" style="flex:${share.toFixed(3)}">${label(index)}</i>`,
  );
  return html`<span class="shares" aria-hidden="true">${parts}</span>`;
}

import { button } from './controls.js';
import { byId, h } from './dom.js';

type Topic = 'machine' | 'address' | 'run' | 'case' | 'doubts' | 'news';

const shown = new Map<Topic, HTMLElement>();

export function dismiss(...topics: Topic[]): void {
  for (const topic of topics) shown.get(topic)?.remove();
}

/** Replaces the earlier notice on the topic. News goes away by itself. */
export function notify(topic: Topic, text: string, ...actions: HTMLElement[]): void {
  dismiss(topic);
  const notice: HTMLElement = h(
    'div',
    { className: `notice ${topic}`, role: ['machine', 'doubts', 'news'].includes(topic) ? 'status' : 'alert' },
    h('span', {}, text),
    ...actions,
    button('×', () => notice.remove(), { ariaLabel: 'Dismiss', className: 'plain' }),
  );
  shown.set(topic, byId('notices').appendChild(notice));
  if (topic === 'news') setTimeout(() => notice.remove(), 6000);
}

/** The chosen answer, or undefined for Cancel. */
export function ask<Answer extends string>(
  title: string,
  text: string,
  answers: readonly Answer[],
): Promise<Answer | undefined> {
  const choices = ['Cancel', ...answers].map((value) => h('button', { value, name: value }, value));
  choices[1].className = 'primary';
  const form = h('form', { method: 'dialog', className: 'row' }, ...choices);
  const dialog = h('dialog', { ariaLabel: title }, h('h2', {}, title), h('p', {}, text), form);
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(answers.find((answer) => answer === dialog.returnValue));
    }),
  );
}

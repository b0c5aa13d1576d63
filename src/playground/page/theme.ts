import { byId, onClick } from './dom.js';

/** The system's choice holds until the button is pressed. */
export function setUpTheme(onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = (isDark: boolean) => {
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
    Object.assign(byId('theme'), {
      textContent: isDark ? 'Light' : 'Dark',
      ariaLabel: `${isDark ? 'Light' : 'Dark'} theme`,
    });
    onChange();
  };
  system.addEventListener('change', () => apply(system.matches));
  onClick('theme', () => apply(document.documentElement.dataset.theme !== 'dark'));
  apply(system.matches);
}

export interface Capabilities {
  readonly colour: boolean;
  readonly isAscii: boolean;
  readonly hasMouse: boolean;
}

/** What the terminal can do, as far as the environment tells. With no locale at all, most can show Unicode. */
export function capabilitiesOf({
  TERM = '',
  NO_COLOR,
  LC_ALL,
  LC_CTYPE,
  LANG,
}: NodeJS.ProcessEnv): Capabilities {
  const isMonochrome = /^vt\d|-(m|mono)$/.test(TERM);
  // The Linux console's fonts lack most of the arrows and blocks.
  const isPlain = /^(vt\d|linux|ansi|cons25)/.test(TERM);
  // Python gives its children this `LC_CTYPE` when the locale is C, and that says nothing of the terminal.
  const locale = LC_ALL || (LC_CTYPE === 'C.UTF-8' ? LANG : LC_CTYPE || LANG);
  return {
    colour: !NO_COLOR && !isMonochrome,
    isAscii: isPlain || (!!locale && !/utf-?8/i.test(locale)),
    hasMouse: !isPlain,
  };
}

import type { GlobalThemeOverrides } from 'naive-ui';
import { FONT, type Palette } from './palette.ts';

/** The component library, in our colours and at a terminal's density. */
export function controlTheme(palette: Palette): GlobalThemeOverrides {
  const border = `1px solid ${palette.lineStrong}`;
  return {
    common: {
      fontFamily: FONT,
      fontSize: '13px',
      fontSizeSmall: '12px',
      fontSizeMedium: '13px',
      heightSmall: '24px',
      heightMedium: '28px',
      borderRadius: '4px',
      primaryColor: palette.accent,
      primaryColorHover: palette.accentHover,
      primaryColorPressed: palette.accentHover,
      primaryColorSuppl: palette.accent,
      errorColor: palette.bad,
      warningColor: palette.caution,
      successColor: palette.good,
      textColor1: palette.text,
      textColor2: palette.text,
      textColor3: palette.muted,
      placeholderColor: palette.faint,
      borderColor: palette.lineStrong,
      dividerColor: palette.line,
      inputColor: palette.surface,
      cardColor: palette.surface,
      modalColor: palette.surface,
      popoverColor: palette.overlay,
    },
    Button: { fontWeight: '500', paddingMedium: '0 11px', iconSizeMedium: '15px', iconSizeSmall: '14px' },
    Card: { titleFontSizeSmall: '15px', titleFontWeight: '600', borderRadius: '8px' },
    Dialog: { titleFontSize: '15px', titleFontWeight: '600', borderRadius: '8px' },
    InternalSelection: { border },
    Input: { border, paddingMedium: '0 8px', paddingSmall: '0 6px' },
    Message: { padding: '8px 16px', fontSize: '13px' },
    Tag: { fontSizeMedium: '12px' },
    Notification: { titleFontSize: '13px', titleFontWeight: '600' },
  };
}

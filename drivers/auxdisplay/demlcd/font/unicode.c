// SPDX-License-Identifier: GPL-2.0
/* What characters have to do with one another. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "unicode.h"

/* Characters that five dots cannot tell apart, so that one code or slot serves both */
static const u16 *const same_shapes =
	L"ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX ΪÏ ΫŸ νv οo АA ВB ЕE "
	L"КK МM НH ОO РP СC ТT ХX ЅS ІI ЈJ аa еe оo рp сc уy хx ѕs іi јj "
	L"ГΓ ПΠ ФΦ ЁË ёë ЇÏ їï ЀÈ ѐè ћħ кĸ κĸ ĐÐ µμ ∆Δ ΄´ "
	L"∙· ⋅· ▔¯ ▎▏ ▌▍ ▉▊ ►▶ ◄◀ ˆ^ ΥY όó "
	/* ohm, kelvin, angstrom, Greek question mark and colon */
	L"\x2126Ω \x212aK \x212bÅ \x037e; \x0387· ";

/* Transliterations of one cell, for what is not simply a letter and an accent */
static const u16 *const stand_ins =
	L"$S @a [( ]) \\/ ^' _- `' {( |! }) ~- ¡! ¢c £L ¤* ¥Y ¦| §S ¨\" ©C ªa «< "
	L"¬- ®R ¯- °o ±+ ²2 ³3 ´' ¶P ·. ¸, ¹1 ºo »> ¿? ×x ÷/ ÆA ÐD ØO ÞP "
	L"ßs æa ðd øo þp đd ĦH ħh ıi ĲJ ĳj ĸk ĿL ŀl ŁL łl ŉn ŊN ŋn ŒO œo "
	L"ŦT ŧt ſs ẞS ƏE əe ƒf ΓG ΔD ΘT ΛL ΞX ΠP ΣS ΦF ΨP ΩO αa βb γg "
	L"δd εe ζz ηi θt ιi λl μu ξx πp ρr ςs σs τt υu φf χx ψp ωo БB ДD "
	L"ЖZ ЗZ ИI ЛL УY ЦC ЧC ШS ЩS Ъ\" ЫY Ь' ЭE ЮU ЯA ЂD ЄE ЉL ЊN ЋC "
	L"ЏD ҐG бb вv гg дd жz зz иi лl мm нn пp тt фf цc чc шs щs ъ\" "
	L"ыy ь' эe юu яa ђd єe љl њn џd ґg ‘' ’' ‚, ‛' ′' ʼ' “\" "
	L"”\" „\" ‟\" ″\" ‹< ›> ‐- ‑- ‒- –- —- ―- −- ⁄/ ˜~ €E "
	L"…. •* †+ ‡+ ‰% ™T №N √V ≈= ≠# ≤< ≥> ■# □o ●* ○o "
	L"♥* ♪* ✓v ←< ↑^ →> ↓v ↔- ↕| ↖\\ ↗/ ↘\\ ↙/ ↵< ▲^ ▼v "
	L"▶> ◀< ⇐← ⇑↑ ⇒→ ⇓↓ ▁_ ▂_ ▃▄ ▄o ▅▄ ▆█ ▇█ "
	L"█# ▏| ▍| ▋█ ▊█ ▀\" ▐| ▕| ░. ▒: ▓# ─- ━- ═- │| "
	L"┃| ║| ┌+ ┐+ └+ ┘+ ├+ ┤+ ┬+ ┴+ ┼+ ⁰0 ⁴4 ⁵5 ⁶6 ⁷7 "
	L"⁸8 ⁹9 ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ℃C ℉F ";

/* The place of @c in a string, or a negative number. */
int demlcd_unicode_index(const u16 *string, u32 c)
{
	int i;

	for (i = 0; string[i]; i++)
		if (string[i] == c)
			return i;

	return -ENOENT;
}

/* The character that stands for all that look like @c. */
u32 demlcd_unicode_same_shape(u32 c)
{
	switch (c) {
	case 0x00a0:			/* spaces of all widths */
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x205f:
	case 0x3000:
		return ' ';
	case 0xff01 ... 0xff5e:		/* full-width ASCII */
		return c - 0xff01 + '!';
	default:
		return demlcd_unicode_look_up(same_shapes, c) ?: c;
	}
}

/* One step from @c towards letters, digits and punctuation, or 0 at the end. */
u32 demlcd_unicode_simplify(u32 c)
{
	u32 found = demlcd_unicode_same_shape(c);

	if (found != c)
		return found;

	return demlcd_unicode_look_up(stand_ins, c) ?: demlcd_unicode_remove_mark(c);
}

// SPDX-License-Identifier: GPL-2.0
/* What characters have to do with one another. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "unicode.h"

/* Each character of @from turns into the one in the same place of @to. */
struct translation {
	const u16 *from;
	const u16 *to;
};

/* Source: the canonical decompositions of the Unicode Character Database. */
static const struct accent {
	u16 mark;
	const u16 *plain;
	const u16 *accented;
} accents[] = {
	{ 0x0300, L"AEIOUaeiouWwYyЕИеиÜüÂâĂă", /* grave */
		  L"ÀÈÌÒÙàèìòùẀẁỲỳЀЍѐѝǛǜẦầẰằ" },
	{ 0x0300, L"ÊêÔôƠơƯư",
		  L"ỀềỒồỜờỪừ" },
	{ 0x0301, L"AEIOUYaeiouyCcLlNnRrSsZz", /* acute */
		  L"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź" },
	{ 0x0301, L"WwΑΕΗΙΟΥΩϊαεηιϋουωГКгкÜü",
		  L"ẂẃΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќǗǘ" },
	{ 0x0301, L"ÂâĂăÊêÔôƠơƯư",
		  L"ẤấẮắẾếỐốỚớỨứ" },
	{ 0x0302, L"AEIOUaeiouCcGgHhJjSsWwYy", /* circumflex */
		  L"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ" },
	{ 0x0302, L"ẠạẸẹỌọ",
		  L"ẬậỆệỘộ" },
	{ 0x0303, L"ANOanoIiUuÂâĂăEeÊêÔôƠơƯư", /* tilde */
		  L"ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữ" },
	{ 0x0303, L"Yy",
		  L"Ỹỹ" },
	{ 0x0304, L"AaEeIiOoUuÜü", /* macron */
		  L"ĀāĒēĪīŌōŪūǕǖ" },
	{ 0x0306, L"AaEeGgIiOoUuУИиуẠạ", /* breve */
		  L"ĂăĔĕĞğĬĭŎŏŬŭЎЙйўẶặ" },
	{ 0x0307, L"CcEeGgIZz", /* dot above */
		  L"ĊċĖėĠġİŻż" },
	{ 0x0308, L"AEIOUaeiouyYWwΙΥιυЕІеі", /* diaeresis */
		  L"ÄËÏÖÜäëïöüÿŸẄẅΪΫϊϋЁЇёї" },
	{ 0x0309, L"AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy", /* hook above */
		  L"ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ" },
	{ 0x030a, L"AaUu", /* ring above */
		  L"ÅåŮů" },
	{ 0x030b, L"OoUu", /* double acute */
		  L"ŐőŰű" },
	{ 0x030c, L"CcDdEeLlNnRrSsTtZzAaIiOo", /* caron */
		  L"ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒ" },
	{ 0x030c, L"UuÜü",
		  L"ǓǔǙǚ" },
	{ 0x031b, L"OoUu", /* horn */
		  L"ƠơƯư" },
	{ 0x0323, L"AaEeIiOoƠơUuƯưYy", /* dot below */
		  L"ẠạẸẹỊịỌọỢợỤụỰựỴỵ" },
	{ 0x0326, L"SsTt", /* comma below */
		  L"ȘșȚț" },
	{ 0x0327, L"CcGgKkLlNnRrSsTt", /* cedilla */
		  L"ÇçĢģĶķĻļŅņŖŗŞşŢţ" },
	{ 0x0328, L"AaEeIiUu", /* ogonek */
		  L"ĄąĘęĮįŲų" },
};

/* Characters that five dots cannot tell apart, so that one code or slot serves both */
static const struct translation same_shapes[] = {
	{ L"ΑΒΕΖΗΙΚΜΝΟΡΤΧΪΫνοАВЕКМНО",
	  L"ABEZHIKMNOPTXÏŸvoABEKMHO" },
	{ L"РСТХЅІЈаеорсухѕіјГПФЁёЇї",
	  L"PCTXSIJaeopcyxsijΓΠΦËëÏï" },
	{ L"ЀѐћкκĐµ∆΄∙⋅▔▎▌▉►◄ˆΥό",
	  L"ÈèħĸĸÐμΔ´··¯▏▍▊▶◀^Yó" },
	/* ohm, kelvin, angstrom, Greek question mark and colon */
	{ L"\x2126\x212a\x212b\x037e\x0387",
	  L"ΩKÅ;·" },
};

/* Transliterations of one cell, for what is not simply a letter and an accent */
static const struct translation stand_ins[] = {
	{ L"$@[]\\^_`{|}~¡¢£¤¥¦§¨©ª«¬",
	  L"Sa()/'-'(!)-!cL*Y|S\"Ca<-" },
	{ L"®¯°±²³´¶·¸¹º»¿×÷ÆÐØÞßæðø",
	  L"R-o+23'P.,1o>?x/ADOPsado" },
	{ L"þđĦħıĲĳĸĿŀŁłŉŊŋŒœŦŧſẞƏəƒ",
	  L"pdHhiJjkLlLlnNnOoTtsSEef" },
	{ L"ΓΔΘΛΞΠΣΦΨΩαβγδεζηθιλμξπρ",
	  L"GDTLXPSFPOabgdezitiluxpr" },
	{ L"ςστυφχψωБДЖЗИЛУЦЧШЩЪЫЬЭЮ",
	  L"sstufxpoBDZZILYCCSS\"Y'EU" },
	{ L"ЯЂЄЉЊЋЏҐбвгджзилмнптфцчш",
	  L"ADELNCDGbvgdzzilmnptfccs" },
	{ L"щъыьэюяђєљњџґ‘’‚‛′ʼ“”„‟″",
	  L"s\"y'euadelndg'','''\"\"\"\"\"" },
	{ L"‹›‐‑‒–—―−⁄˜€…•†‡‰™№√≈≠≤≥",
	  L"<>-------/~E.*++%TNV=#<>" },
	{ L"■□●○♥♪✓←↑→↓↔↕↖↗↘↙↵▲▼▶◀⇐⇑",
	  L"#o*o**v<^>v-|\\/\\/<^v><←↑" },
	{ L"⇒⇓▁▂▃▄▅▆▇█▏▍▋▊▀▐▕░▒▓─━═│",
	  L"→↓__▄o▄██#||██\"||.:#---|" },
	{ L"┃║┌┐└┘├┤┬┴┼⁰⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅",
	  L"||+++++++++0456789012345" },
	{ L"₆₇₈₉℃℉",
	  L"6789CF" },
};

/* The place of @c in a string, or a negative number. */
int demlcd_unicode_index(const u16 *string, u32 c)
{
	int i;

	for (i = 0; string[i]; i++)
		if (string[i] == c)
			return i;

	return -ENOENT;
}

static u32 translate(const u16 *from, const u16 *to, u32 c)
{
	int i = demlcd_unicode_index(from, c);

	return i < 0 ? 0 : to[i];
}

static u32 look_up(const struct translation *table, unsigned int size, u32 c)
{
	u32 found = 0;

	for (; size && !found; size--, table++)
		found = translate(table->from, table->to, c);

	return found;
}

bool demlcd_unicode_is_zero_width(u32 c)
{
	switch (c) {
	case 0x0080 ... 0x009f:		/* C1 controls */
	case 0x00ad:			/* soft hyphen */
	case 0x0300 ... 0x036f:		/* combining marks */
	case 0x0483 ... 0x0489:
	case 0x1ab0 ... 0x1aff:
	case 0x1dc0 ... 0x1dff:
	case 0x20d0 ... 0x20ff:
	case 0xfe20 ... 0xfe2f:
	case 0x061c:			/* joiners and directions */
	case 0x200b ... 0x200f:
	case 0x202a ... 0x202e:
	case 0x2060 ... 0x206f:
	case 0xfe00 ... 0xfe0f:		/* variation selectors */
	case 0xfeff:			/* byte-order mark */
	case 0x1f3fb ... 0x1f3ff:	/* skin tones */
	case 0xe0000 ... 0xe0fff:	/* tags */
		return true;
	default:
		return false;
	}
}

/* The one character for @letter with @mark on it, or 0. */
u32 demlcd_unicode_compose(u32 letter, u32 mark)
{
	u32 found = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(accents) && !found; i++)
		if (accents[i].mark == mark)
			found = translate(accents[i].plain, accents[i].accented, letter);

	return found;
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
		return look_up(same_shapes, ARRAY_SIZE(same_shapes), c) ?: c;
	}
}

/* One step from @c towards letters, digits and punctuation, or 0 at the end. */
u32 demlcd_unicode_simplify(u32 c)
{
	u32 found = demlcd_unicode_same_shape(c);
	unsigned int i;

	if (found != c)
		return found;

	found = look_up(stand_ins, ARRAY_SIZE(stand_ins), c);
	for (i = 0; i < ARRAY_SIZE(accents) && !found; i++)
		found = translate(accents[i].accented, accents[i].plain, c);

	return found;
}

/* Windows-1252 is Latin-1 with other characters in place of most C1 controls. */
u32 demlcd_unicode_from_cp1252(u8 byte)
{
	static const u16 *const c1 = L"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f"
				     L"\x90‘’“”•–—˜™š›œ\x9džŸ";

	return byte >= 0x80 && byte < 0xa0 ? c1[byte - 0x80] : byte;
}

/* Returns the number of bytes. The kernel's own encoder would need CONFIG_NLS. */
unsigned int demlcd_unicode_to_utf8(u32 c, char *out)
{
	static const u8 leads[DEMLCD_UTF8_MAX] = { 0x00, 0xc0, 0xe0, 0xf0 };
	unsigned int i, tails = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

	for (i = tails; i; i--, c >>= DEMLCD_UTF8_TAIL_BITS)
		out[i] = 0x80 | (c & GENMASK(DEMLCD_UTF8_TAIL_BITS - 1, 0));
	out[0] = leads[tails] | c;

	return tails + 1;
}

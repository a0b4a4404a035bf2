"""MARC 21's country codes, which are not ISO's: `sz` is Switzerland, and `ch` is Taiwan."""

from typing import Final

UNKNOWN_COUNTRY: Final = "xx"

# Each is MARC's code, and then ISO's.
_PAIRS: Final = """
aa:AL ae:DZ ag:AR ai:AM an:AD at:AU au:AT be:BE bl:BR bn:BA bo:BO bu:BG bw:BY cc:CN ch:TW ci:HR
ck:CO cl:CL cr:CR cu:CU cy:CY dk:DK ec:EC er:EE et:ET fi:FI fr:FR gr:GR gs:GE gw:DE hu:HU ic:IS
ie:IE ii:IN io:ID iq:IQ ir:IR is:IL it:IT ja:JP jo:JO ke:KE ko:KR le:LB lh:LI li:LT lu:LU lv:LV
ly:LY mc:MC mm:MT mo:ME mr:MA mv:MD mx:MX my:MY ne:NL no:NO nr:NG nz:NZ pe:PE ph:PH pk:PK pl:PL
po:PT py:PY rb:RS rm:RO ru:RU sa:ZA sg:SN si:SG sm:SM sp:ES su:SA sw:SE sy:SY sz:CH th:TH ti:TN
tu:TR ua:EG un:UA uy:UY vc:VA ve:VE vm:VN xn:MK xo:SK xr:CZ xv:SI xxc:CA xxk:GB xxu:US
"""
_ISO_BY_MARC: Final = dict(pair.split(":") for pair in _PAIRS.split())
_MARC_BY_ISO: Final = {iso: marc for marc, iso in _ISO_BY_MARC.items()}
# A state or province has three letters, of which the last tells the country.
_ISO_BY_LAST_LETTER: Final = {"a": "AU", "c": "CA", "k": "GB", "u": "US"}


def iso_country(marc_code: str) -> str | None:
    """Return the ISO code for MARC's, if it is known: `sz` is `CH`, and `nyu`, New York, is `US`."""
    code = marc_code.strip()
    if code in _ISO_BY_MARC:
        return _ISO_BY_MARC[code]
    if len(code) == 3 and code.isalpha():
        return _ISO_BY_LAST_LETTER.get(code[-1])
    return None


def marc_country(iso_code: str | None) -> str:
    """Return MARC's code for ISO's, or `UNKNOWN_COUNTRY`."""
    return _MARC_BY_ISO.get(iso_code or "", UNKNOWN_COUNTRY)

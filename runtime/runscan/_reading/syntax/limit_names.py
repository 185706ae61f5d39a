"""What the name of a row or a column says of a specification: "USL", "bore -tol", "Nennmaß"."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from .tokens import is_unit, plain
from .vocabulary import NOMINAL_NAMES, folded, name_words, words


class Term(Enum):
    LOWER = auto()
    UPPER = auto()
    NOMINAL = auto()
    TOLERANCE = auto()  # to both sides
    MINUS = auto()  # the lower deviation
    PLUS = auto()
    OPPOSITE = auto()  # "UTol": the upper deviation beside "LTol", the lower beside "OTol"
    WHOLE = auto()  # "Spec", whose cell says the rest
    CONTROL = auto()  # a limit, but of no specification


class LimitName(NamedTuple):
    text: str
    term: Term
    subject: frozenset[str]  # the other words, as "bore" of "bore USL"
    unit: str = ""
    has_minus: bool = False
    is_weak: bool = False  # "Max" may as well be a statistic


def _folded(text: str) -> frozenset[str]:
    return frozenset(map(folded, words(text)))


_UP = _folded(
    """
    upper up high hi max maximum plus pos obere oberes oberer supérieure supérieur sup superior
    superiore máximo верхний верхняя верхнее górna horní övre ülemine
    """
)
_DOWN = _folded(
    """
    lower low lo min minimum minus neg untere unteres unterer inférieure inférieur inf inferior
    inferiore mínimo нижний нижняя нижнее dolna dolní undre alumine
    """
)
_LIMIT = _folded(
    """
    limit limits spec specs specification grenze grenzwert toleranzgrenze spezifikationsgrenze
    spezifikation limite límite spécification especificación especificação предел граница granica
    mez gräns 規格 规格 규격
    """
)
_TOLERANCE = _folded(
    """
    tol tolerance toleranz tolérance tolerancia tolerância tolleranza tolerantie tolerans
    toleranssi tolerancja tűrés toleranță допуск ανοχή 公差 공차 hälve
    """
)
_DEVIATION = _folded("deviation dev abmaß abweichung écart desviación scostamento отклонение")
_FILLERS = _folded("value wert valeur valor hodnota de di of")
_ALONE = {
    Term.CONTROL: _folded(
        """
        ucl lcl uwl lwl cl oeg ueg owg uwg lsc lic lcs lci control contrôle controle warning action
        alarm eingriffsgrenze warngrenze detection lod loq mdl
        """
    ),
    Term.UPPER: _folded(
        """
        usl utl otg osg ogw lse lss obergrenze bovengrens yläraja ülempiir 上限 上限値 上限值
        規格上限 规格上限 상한 상한값 ขีดจำกัดบน
        """
    ),
    Term.LOWER: _folded(
        """
        lsl ltl utg usg ugw lie lsi untergrenze ondergrens alaraja alampiir 下限 下限値 下限值
        規格下限 规格下限 하한 하한값 ขีดจำกัดล่าง
        """
    ),
    Term.PLUS: _folded("uptol otol 上限公差 上公差 上偏差 상한공차"),
    Term.MINUS: _folded("lowtol lotol ltol 下限公差 下公差 下偏差 하한공차"),
    Term.OPPOSITE: _folded("utol"),
}
_NOMINAL = NOMINAL_NAMES | _folded(
    "nimellismitta névleges номінал 規格値 標稱值 nimiväärtus ค่าที่กำหนด"
)
_KNOWN = _UP.union(_DOWN, _LIMIT, _TOLERANCE, _NOMINAL, _FILLERS, *_ALONE.values())
_EXTREMES = _folded("max maximum máximo min minimum mínimo upper lower high low")
_AIMS = _folded("target setpoint cible consigne objetivo hedef 目標値 目标值")


def subject_of(name: str) -> frozenset[str]:
    """The words of a column's name, to be compared with a `LimitName.subject`."""
    return frozenset(name_words(name.replace("±", " ").replace("+", " "))) - _FILLERS


def unit_in(name: str) -> str:
    """ "mm" of "bore [mm]"."""
    match = re.search(r"[(\[]([^()\[\]]+)[)\]]$", name)
    return match[1] if match and is_unit(match[1]) else ""


def is_an_aim(name: LimitName) -> bool:
    """Whether it names what the process aims at, which need not be the drawing's nominal."""
    return name.term is Term.NOMINAL and not _AIMS.isdisjoint(subject_of(name.text))


@lru_cache(maxsize=4096)
def limit_name(text: str) -> LimitName | None:
    signs = re.sub(r"\+/?-", "±", plain(text[:100]))
    own = subject_of(signs)
    has_minus = bool(re.search(r"(?:^|[ _(\[])-(?! )|^- |-$", signs)) or "minus" in own
    is_up, is_down = "+" in signs or bool(own & _UP), has_minus or bool(own & _DOWN)
    side = is_up - is_down
    if (term := _term(own, side)) is None:
        return None
    subject = own - _KNOWN - (_DEVIATION if term in (Term.PLUS, Term.MINUS) else set())
    is_weak = own & _KNOWN <= _EXTREMES and term in (Term.LOWER, Term.UPPER)
    return LimitName(text, term, subject, unit_in(text), has_minus, is_weak)


def _term(own: frozenset[str], side: int) -> Term | None:
    if term := next((term for term, names in _ALONE.items() if own & names), None):
        return term
    if own & _TOLERANCE or (side and own & _DEVIATION and not own & {"max", "min"}):
        return (Term.TOLERANCE, Term.PLUS, Term.MINUS)[side]
    if own & _NOMINAL:
        return Term.NOMINAL
    if own & _LIMIT or (side and own & _EXTREMES):
        return (Term.WHOLE, Term.UPPER, Term.LOWER)[side]
    return None

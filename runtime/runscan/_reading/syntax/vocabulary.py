"""The words that give a cell or a name a meaning, all in lower case, and how they are matched."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ..notices import quoted


def words(text: str) -> frozenset[str]:
    """An underscore stands for a space within an entry."""
    return frozenset(word.replace("_", " ") for word in text.split())


def numbered_words(*rows: str) -> dict[str, int]:
    """Each word with the number of its row, from 1."""
    return {word: number for number, row in enumerate(rows, 1) for word in row.split()}


MISSING = words(
    """
    na n/a n.a. n.a n/d n.d. nd nan -nan +nan nan(ind) -nan(ind) <na> nat null (null) none nil
    missing (missing) (blank) no_data no_value not_measured \\n . .. ... * ** *** - -- --- ---- – —
    ? #n/a #n/a! #na #nv #n/d #n/b k.a. n.v.
    """
) | {""}

# What instruments write in place of a value, and nobody uses as a column's name.
FAULTS = words("err ovf ovld overload overflow ol invalid fail failed inf -inf +inf infinity")

# A workbook's formula whose result was never stored. It has the shape of an error cell.
UNSAVED = "#UNSAVED!"

# What laboratories write for a value below the detection limit. So is any word after "<".
NON_DETECTS = words(
    """
    nd n.d. n.d n/d bdl b.d.l. bdl. bql blq bloq bld blod lod loq mdl dl non_detect nondetect
    non-detect not_detected undetected none_detected below_lod below_loq below_detection
    below_detection_limit below_limit trace n.n. nn n.b. nicht_nachweisbar non_détecté no_detectado
    не_обнаружено н/о 不検出 検出せず 未満 未检出 未檢出 불검출
    """
)
# And for a value above the range, as is any word after ">".
ABOVE_RANGE = words("tntc aloq aql")

TRUE = words(
    """
    true t yes y pass passed p ok good go accept accepted conforming wahr ja j io i.o. gut bestanden
    vrai oui conforme verdadero sí si vero sì verdadeiro sim waar sant sand tosi prawda tak pravda
    ano igaz doğru evet истина да годен 合格 良 是 はい 합격 양품 ○ ✓ ✔
    """
)
FALSE = words(
    """
    false f no n fail failed nok ng not_ok bad nogo no-go no_go reject rejected nonconforming falsch
    nein nio n.i.o. schlecht nicht_bestanden faux non non_conforme falso não onwaar nee falskt falsk
    nej epätosi fałsz nie nepravda ne hamis yanlış hayır ложь нет брак 不合格 不良 否 いいえ 불합격
    불량 × ✗ ✘
    """
)

UNITS = words(
    """
    % ‰ ° " ″ ppm ppb pct percent nm µm μm um mm cm dm m km in inch inches mil mils thou ft micron
    microns µg μg ug mg g kg t lb lbs oz ns µs μs us ms s sec min h hr hrs d days µl μl ul ml cl dl
    l cc gal n kn mn lbf kgf ncm pa hpa kpa mpa gpa bar mbar psi ksi torr mmhg °c °f ºc ºf ℃ ℉ c f
    k degc degf deg rad µv μv uv mv v kv vdc vac µa μa ua ma a mw w kw wh kwh j kj ω kω mω ohm ohms
    kohm mohm pf nf µf μf uf mh hz khz mhz ghz rpm db dbm lx lux cp cps cst mol mmol hrc hv hb rh
    %rh ph pcs count counts unit units $ € £ ¥ eur usd gbp мкм мм см мг кг мл г м л
    thousand million billion tsd mio mrd
    """
)

UNIT_NAMES = words("unit units uom einheit unité unidad unità eenheid enhet единица 単位 单位 단위")
TIME_NAMES = words(
    """
    date time datetime timestamp stamp year month week day hour minute second seconds elapsed epoch
    t datum zeit uhrzeit zeitstempel jahr monat woche tag fecha hora año heure année
    """
)
_PERIODS = {
    "year": "year yr fy fiscal_year jahr année annee año ano anno jaar år rok vuosi yıl год 年 "
    "年度 年份 년 연도",
    "month": "month mon mth monat mois mes mês mese maand månad måned miesiąc měsíc kuukausi ay "
    "месяц 月 月份 월",
    "quarter": "quarter qtr quartal trimestre kwartaal kwartał квартал 四半期 季度 분기",
    "week": "week wk woche kw semaine semana settimana vecka tydzień týden неделя 週 周 주",
    "day": "day tag jour día dia giorno dag dzień den день 日 일",
    "other": "period periode période periodo período okres období период дата 期間 年月 日付 "
    "日時 日期 时间 날짜",
}
PERIOD_NAMES = {name: period for period, names in _PERIODS.items() for name in words(names)}
DURATION_NAMES = words(
    """
    duration wait waiting delay downtime uptime runtime cycle lead lap takt tat turnaround stay
    handle handling response processing dauer wartezeit laufzeit taktzeit zykluszeit durée attente
    duración espera durata
    """
)
# Columns that say what a value should be, and those that bound it.
NOMINAL_NAMES = words(
    """
    nominal nom target setpoint theo theoretical soll sollwert sollmass nennmass nennwert cible
    consigne nominale théorique objetivo teórico nominaal nominalna nominał jmenovitá nominell hedef
    номинал 設計値 基準値 公称値 目標値 规格值 标称值 名义值 理论值 目标值 기준값 설계값 공칭값
    """
)
LIMIT_NAMES = NOMINAL_NAMES | words(
    """
    limit limits spec specs specification criterion criteria requirement tolerance tol lod loq mdl
    dl rl mcl usl lsl grenzwert toleranz limite
    """
)
NUMBERING_NAMES = words("# id no nr num number index idx nummer sn serial seq sequence n° nº №")
IDENTIFIER_NAMES = NUMBERING_NAMES | words(
    """
    part piece item sample subgroup group batch lot run row obs observation point record order
    sweep scan shot trial test specimen wafer unnamed teil probe stichprobe charge los muestra lote
    pièce échantillon
    """
)
CATEGORY_NAMES = words(
    "machine line shift operator cavity station tool spindle head channel maschine schicht nest"
)

BOUND_NAMES = LIMIT_NAMES | words(
    "min max minimum maximum lower upper low high lo hi lcl ucl ll ul utg otg ugw ogw 上限 下限"
)
LOT_NAMES = words(
    """
    lot batch charge los lote lotto partia партия ロット 批次 批号 로트 sample subgroup probe
    stichprobe wafer order run coil heat day week month year quarter woche monat jahr shift schicht
    turno équipe operator bediener prüfer opérateur operador inspector
    """
)
VERDICT_NAMES = words(
    """
    result verdict judgement judgment decision disposition grade class alarm ergebnis bewertung
    urteil résultat resultado esito 判定 结果 판정
    """
)
# Columns that say whether a reading can be trusted, and the words in them.
VALIDITY_NAMES = words(
    """
    valid validity isvalid gültig gültigkeit gueltig valide validité válido valido validez validade
    validità geldig geldigheid giltig ważny достоверность 有効 有效 유효
    """
)
FLAG_NAMES = VALIDITY_NAMES | words(
    """
    quality qual status statuscode flag qualität qualitaet güte qualité calidad qualidade qualità
    kwaliteit kvalitet jakość kvalita laatu kalite качество 品質 质量 품질 état estado stato статус
    """
)
BAD_STATES = words(
    """
    bad uncertain invalid questionable suspect doubtful stale schlecht unsicher ungültig ungueltig
    gestört mauvais mauvaise incertain incertaine invalide douteux malo mala incierto incierta
    inválido ruim incerto incerta cattivo cattiva invalido slecht onzeker ongeldig dålig osäker
    ogiltig zła zły niepewna špatná huono kötü плохое плохо недостоверно 無効 不確か 无效 坏 不确定
    무효 나쁨
    """
)
STATES = (
    BAD_STATES
    | VALIDITY_NAMES
    | words(
        """
    good gut bon bonne bueno buena bom boa buono buona goed god bra dobra dobry dobrá hyvä iyi
    хорошее хорошо достоверно 好 좋음
    """
    )
)

# A cell is known for a date by these, or their beginnings. A column may use more: see `dates`.
_MONTH_NAMES = numbered_words(
    "january januari januar január janvier janeiro janvāris janar enero gennaio gener",
    "february februari február februāris février fevrier fevereiro febrero febbraio febrer",
    "march märz mrz mars marts marzo março marec marzec marca martie maret",
    "april aprile aprilie apríl aprīlis avril abril",
    "may mayo maio maijs maggio maig mei",
    "june juni junio junho junij juny juin giugno",
    "july juli julio julho julij juliol juillet luglio",
    "august augustus augusti augusts augusztus août agosto",
    "september septembre septiembre septembrie septembris setembro setembre setiembre settembre",
    "october octobre octubre octombrie oktober október oktobris oktobar ottobre outubro",
    "november novembre noviembre novembro novembris novembar",
    "december dezember décembre decembre decembrie decembris decembar dezembro diciembre dicembre",
)
MONTHS = {
    name[:length]: month
    for name, month in _MONTH_NAMES.items()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
} | dict.fromkeys(("marras", "marraskuu", "marraskuuta"), 11)

_PUNCTUATION = str.maketrans("-+±_.:=：", " " * 8)

STATISTICS = words(
    """
    mean average avg median total totals subtotal grand_total grand_mean overall sum std stdev
    stddev std_dev std_deviation st_dev standard_deviation variance cpk ppk xbar x_bar summary
    statistics mittelwert durchschnitt summe gesamt gesamtergebnis standardabweichung stabw
    spannweite anzahl moyenne somme écart_type promedio suma somma totale média gemiddelde totaal
    среднее итого сумма 平均 合計 合计 总计 x̄ ∑ zwischensumme médiane étendue sous_total mediana
    desviación desvio_padrão deviazione_standard dev_std standaardafwijking standaarddeviatie
    medelvärde summa totalt standardavvikelse gennemsnit gjennomsnitt middelværdi standardafvigelse
    standardavvik i_alt keskiarvo keskihajonta yhteensä średnia razem ogółem odchylenie_standardowe
    průměr celkem součet priemer spolu směrodatná_odchylka átlag összesen összeg szórás
    abatere_standard povprečje skupaj prosjek ukupno ortalama toplam standart_sapma rata_rata
    jumlah trung_bình tổng среднее_значение итог всего медиана размах ско стандартное_отклонение
    середнє разом всього сума средно общо μέσος_όρος μέση_τιμή σύνολο τυπική_απόκλιση ממוצע סה"כ
    סה״כ סכום סטיית_תקן المتوسط متوسط المعدل المجموع الإجمالي الانحراف_المعياري میانگین औसत कुल
    माध्य ค่าเฉลี่ย เฉลี่ย รวม ผลรวม ค่าสูงสุด ค่าต่ำสุด 平均値 平均值 均值 總計 総計 小計 小计
    总和 最大値 最小値 最大值 最小值 中央値 中位数 標準偏差 标准偏差 标准差 標準差 极差 평균 평균값
    합계 총계 소계 표준편차 최대값 최소값 최댓값 최솟값 vidurkis nuokrypis keskmine meðaltal
    staðalfrávik საშუალო
    """
)
UPPER_LIMITS = words(
    """
    usl ucl upper_limit upper_spec obere_grenze obergrenze limite_supérieure límite_superior
    limite_superior limite_superiore bovengrens yläraja верхний_предел верхняя_граница 上限 上限値
    上限值 規格上限 规格上限 상한 상한값 upper_tol upper_tolerance obere_toleranz oberes_abmaß
    верхний_допуск 上限公差 上公差 上偏差 상한공차 ülempiir ülemine_hälve ขีดจำกัดบน
    otg osg ogw oeg lse lss upper_specification upper_deviation upper_control obere_toleranzgrenze
    oberer_grenzwert plus_tol utl uptol otol utol
    """
)
LOWER_LIMITS = words(
    """
    lsl lcl lower_limit lower_spec untere_grenze untergrenze limite_inférieure límite_inferior
    limite_inferior limite_inferiore ondergrens alaraja нижний_предел нижняя_граница 下限 下限値
    下限值 規格下限 规格下限 하한 하한값 lower_tol lower_tolerance untere_toleranz unteres_abmaß
    нижний_допуск 下限公差 下公差 下偏差 하한공차 alampiir alumine_hälve ขีดจำกัดล่าง
    utg usg ugw ueg lie lsi lower_specification lower_deviation lower_control untere_toleranzgrenze
    unterer_grenzwert minus_tol ltl lowtol lotol ltol utol
    """
)
# These may name a state or a customer too.
_SETTINGS = words(
    """
    nominal target sollwert nennmaß nennmass nennwert sollmaß nominale valeur_nominale
    valor_nominal nominaal nimellismitta nominał jmenovitá_hodnota névleges номинал номінал 設計値
    基準値 規格値 公称値 目標値 标称值 標稱值 名义值 理论值 目标值 기준값 설계값 공칭값 nimiväärtus
    ค่าที่กำหนด tol tolerance toleranz tolérance tolerancia tolerância tolleranza tolerantie
    tolerans toleranssi tolerancja tűrés toleranță допуск ανοχή 公差 공차 hälve minimum maximum
    maksimum mínimo máximo минимум максимум spec specification
    """
)
SUMMARIES = STATISTICS | UPPER_LIMITS | LOWER_LIMITS | _SETTINGS
# These may as well be somebody's name or a code.
DOUBTFUL_SUMMARIES = words(
    """
    max min n s r sd se cv cp pp σ var range count sigma media mittel soll medel
    upper lower medie som soma minimo massimo maks мин макс 最大 最小 範囲 范围 최대 최소 범위
    """
)


def summary_word(cell: str) -> str:
    """The words of "Std. dev. (mm)" or "Mean: 12.5" that may name a statistic."""
    text = cell[:40].lower().replace("（", "(").replace("+/-", " ").partition("(")[0]
    found = text.translate(_PUNCTUATION).split()
    if len(found) > 1 and " ".join(found[:2]) in SUMMARIES:
        return " ".join(found[:2])
    if len(found) > 1 and found[0] not in SUMMARIES and not any(c in cell for c in ":="):
        return ""
    return found[0] if found else ""


def folded(name: str) -> str:
    """A name without its letter case, stray spaces and Unicode variants."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def without_unit(name: str) -> str:
    """ "Diameter" from "Diameter [mm]", "Diameter (mm)" or "Diameter, mm"."""
    for sign in ("[", "(", ", "):
        name = name.partition(sign)[0]
    return name.strip()


@lru_cache(maxsize=1024)  # each column looks at the names of 40 others
def name_words(name: str) -> tuple[str, ...]:
    spaced = "".join(
        f" {c}" if c == "#" or (c.isupper() and before.islower()) else c
        for before, c in pairwise(f" {without_unit(name)[:100]}")
    )
    return tuple(folded(spaced.translate(str.maketrans("_-./:", "     "))).split())


def near_match(wanted: str, names: Sequence[str]) -> str:
    """A sentence that suggests the nearest name, or nothing."""
    import difflib

    by_key = {folded(without_unit(name) or name)[:100]: name for name in names if name}
    key = folded(wanted)[:100]
    close = difflib.get_close_matches(key, by_key, n=1) or [k for k in by_key if key and key in k]
    return f" Did you mean {quoted(by_key[close[0]])}?" if close else ""

"""The words that give a cell a meaning. All are in lower case."""


def words(text: str) -> frozenset[str]:
    """An underscore stands for a space within an entry."""
    return frozenset(word.replace("_", " ") for word in text.split())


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

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan ene gen",
            "feb fév fev",
            "mar mär mrz",
            "apr avr abr",
            "may mai mag mei",
            "jun juin giu",
            "jul juil lug",
            "aug aoû ago",
            "sep set",
            "oct okt ott out",
            "nov",
            "dec dez déc dic",
        ),
        start=1,
    )
    for name in names.split()
}

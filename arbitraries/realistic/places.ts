/** A real city, with facts that agree. */
export interface City {
  readonly name: string
  readonly region: string
  readonly regionCode: string
  readonly zip: string
  readonly latitude: number
  readonly longitude: number
  readonly timeZone: string
  /** For the countries whose reserved numbers lie within each area. */
  readonly areaCode: string
}

export interface Country {
  readonly code: string
  readonly alpha3: string
  readonly currency: string
  readonly language: string
  /** Numbers that its regulator keeps for fiction. `#` is any digit, and `A` the city's area code. */
  readonly phones?: readonly string[]
  /** `#` is the house number. */
  readonly streets: readonly string[]
  readonly cities: readonly City[]
}

/** A line is the time zone of the cities below it, or a city. */
function citiesIn(table: string): City[] {
  let timeZone = ''
  return table.split(/\n */).flatMap((line) => {
    const [name, region, regionCode, zip, latitude, longitude, areaCode = ''] = line.split('|')
    if (region === undefined) {
      timeZone = name
      return []
    }
    return {
      name,
      region,
      regionCode,
      zip,
      latitude: Number(latitude),
      longitude: Number(longitude),
      timeZone,
      areaCode,
    }
  })
}

function country(facts: string, streets: string, cities: string, phones?: string): Country {
  const [code, alpha3, currency, language] = facts.split(' ')
  return {
    code,
    alpha3,
    currency,
    language,
    streets: streets.split('|'),
    cities: citiesIn(cities),
    phones: phones?.split('|'),
  }
}

const AMERICAN_STREETS = 'Main|Oak|Maple|Cedar|Pine|Elm|Walnut|Chestnut|Park|Lake|Hill|Church|Market|Mill|River|Spring'
  .split('|')
  .flatMap((name) => [`# ${name} Street`, `# ${name} Avenue`])
  .join('|')

/** The first is the default. */
export const COUNTRIES: readonly Country[] = [
  country(
    'US USA USD en',
    AMERICAN_STREETS,
    `America/New_York
    New York|New York|NY|10001|40.75|-73.99|212
    Buffalo|New York|NY|14202|42.89|-78.88|716
    Boston|Massachusetts|MA|02108|42.36|-71.06|617
    Hartford|Connecticut|CT|06103|41.76|-72.67|860
    Providence|Rhode Island|RI|02903|41.82|-71.41|401
    Bangor|Maine|ME|04401|44.80|-68.77|207
    Concord|New Hampshire|NH|03301|43.21|-71.54|603
    Burlington|Vermont|VT|05401|44.48|-73.21|802
    Newark|New Jersey|NJ|07102|40.74|-74.17|973
    Philadelphia|Pennsylvania|PA|19103|39.95|-75.17|215
    Pittsburgh|Pennsylvania|PA|15222|40.44|-80.00|412
    Wilmington|Delaware|DE|19801|39.74|-75.55|302
    Baltimore|Maryland|MD|21201|39.29|-76.61|410
    Richmond|Virginia|VA|23219|37.54|-77.44|804
    Morgantown|West Virginia|WV|26505|39.63|-79.96|304
    Charlotte|North Carolina|NC|28202|35.23|-80.84|704
    Charleston|South Carolina|SC|29401|32.78|-79.93|843
    Atlanta|Georgia|GA|30303|33.75|-84.39|404
    Miami|Florida|FL|33130|25.77|-80.20|305
    Orlando|Florida|FL|32801|28.54|-81.38|407
    Columbus|Ohio|OH|43215|39.96|-83.00|614
    Detroit|Michigan|MI|48226|42.33|-83.05|313
    Indianapolis|Indiana|IN|46204|39.77|-86.16|317
    Louisville|Kentucky|KY|40202|38.25|-85.76|502
    America/Chicago
    Chicago|Illinois|IL|60601|41.88|-87.63|312
    Milwaukee|Wisconsin|WI|53202|43.04|-87.91|414
    Minneapolis|Minnesota|MN|55401|44.98|-93.27|612
    Des Moines|Iowa|IA|50309|41.59|-93.62|515
    St. Louis|Missouri|MO|63101|38.63|-90.20|314
    Nashville|Tennessee|TN|37203|36.16|-86.78|615
    Birmingham|Alabama|AL|35203|33.52|-86.81|205
    Jackson|Mississippi|MS|39201|32.30|-90.18|601
    New Orleans|Louisiana|LA|70112|29.95|-90.07|504
    Little Rock|Arkansas|AR|72201|34.75|-92.29|501
    Tulsa|Oklahoma|OK|74103|36.15|-95.99|918
    Wichita|Kansas|KS|67202|37.69|-97.34|316
    Omaha|Nebraska|NE|68102|41.26|-95.93|402
    Sioux Falls|South Dakota|SD|57104|43.55|-96.73|605
    Fargo|North Dakota|ND|58102|46.88|-96.79|701
    Austin|Texas|TX|78701|30.27|-97.74|512
    Houston|Texas|TX|77002|29.76|-95.37|713
    Dallas|Texas|TX|75201|32.78|-96.80|214
    America/Denver
    Denver|Colorado|CO|80202|39.74|-104.99|303
    Albuquerque|New Mexico|NM|87102|35.08|-106.65|505
    Salt Lake City|Utah|UT|84101|40.76|-111.89|801
    Cheyenne|Wyoming|WY|82001|41.14|-104.82|307
    Billings|Montana|MT|59101|45.78|-108.50|406
    Boise|Idaho|ID|83702|43.62|-116.20|208
    America/Phoenix
    Phoenix|Arizona|AZ|85004|33.45|-112.07|602
    America/Los_Angeles
    Las Vegas|Nevada|NV|89101|36.17|-115.14|702
    Los Angeles|California|CA|90012|34.05|-118.24|213
    San Francisco|California|CA|94103|37.77|-122.42|415
    San Diego|California|CA|92101|32.72|-117.16|619
    Portland|Oregon|OR|97204|45.52|-122.68|503
    Seattle|Washington|WA|98101|47.61|-122.33|206
    America/Anchorage
    Anchorage|Alaska|AK|99501|61.22|-149.90|907
    Pacific/Honolulu
    Honolulu|Hawaii|HI|96813|21.31|-157.86|808`,
    '+1A55501##',
  ),
  country(
    'CA CAN CAD en',
    AMERICAN_STREETS,
    `America/Toronto
    Toronto|Ontario|ON|M5H 2N2|43.65|-79.38|416
    Ottawa|Ontario|ON|K1P 1J1|45.42|-75.69|613
    Montreal|Quebec|QC|H2Y 1C6|45.51|-73.56|514
    America/Vancouver
    Vancouver|British Columbia|BC|V6B 1A1|49.28|-123.12|604`,
    '+1A55501##',
  ),
  country(
    'GB GBR GBP en',
    '# High Street|# Station Road|# Church Lane|# Victoria Road|# Park Road|# Queen Street',
    `Europe/London
    London|England|ENG|EC1V 9BD|51.52|-0.10
    Manchester|England|ENG|M1 1AE|53.48|-2.24
    Bristol|England|ENG|BS1 5TR|51.45|-2.60
    Edinburgh|Scotland|SCT|EH1 1YZ|55.95|-3.19
    Cardiff|Wales|WLS|CF10 1EP|51.48|-3.18`,
    '+447700900###',
  ),
  country(
    'AU AUS AUD en',
    '# George Street|# King Street|# Elizabeth Street|# Albert Road',
    `Australia/Sydney
    Sydney|New South Wales|NSW|2000|-33.87|151.21|2
    Australia/Melbourne
    Melbourne|Victoria|VIC|3000|-37.81|144.96|3
    Australia/Brisbane
    Brisbane|Queensland|QLD|4000|-27.47|153.03|7`,
    '+61A5550####',
  ),
  country(
    'DE DEU EUR de',
    'Hauptstraße #|Schulstraße #|Gartenstraße #|Bahnhofstraße #|Lindenstraße #|Bergstraße #',
    `Europe/Berlin
    Berlin|Berlin|BE|10115|52.53|13.39|3023125
    Hamburg|Hamburg|HH|20095|53.55|10.00|4066969
    München|Bayern|BY|80331|48.14|11.57|8999998
    Köln|Nordrhein-Westfalen|NW|50667|50.94|6.96|2214710
    Frankfurt am Main|Hessen|HE|60311|50.11|8.68|6990009`,
    '+49A###',
  ),
  country(
    'FR FRA EUR fr',
    '# rue de la République|# rue Victor Hugo|# avenue Jean Jaurès|# rue Pasteur',
    `Europe/Paris
    Paris|Île-de-France|IDF|75001|48.86|2.34
    Lyon|Auvergne-Rhône-Alpes|ARA|69001|45.77|4.83
    Toulouse|Occitanie|OCC|31000|43.60|1.44
    Nantes|Pays de la Loire|PDL|44000|47.22|-1.55`,
    '+3363998####',
  ),
  country(
    'SE SWE SEK sv',
    'Storgatan #|Kungsgatan #|Skolgatan #',
    `Europe/Stockholm
    Stockholm|Stockholms län|AB|111 52|59.33|18.06
    Malmö|Skåne län|M|211 34|55.60|13.00`,
    '+467017406[1-9]#',
  ),
  country(
    'ES ESP EUR es',
    'Calle Mayor #|Calle Real #|Avenida de la Constitución #',
    `Europe/Madrid
    Madrid|Madrid|MD|28013|40.42|-3.71
    Barcelona|Cataluña|CT|08002|41.38|2.18
    Sevilla|Andalucía|AN|41001|37.39|-5.99`,
  ),
  country(
    'IT ITA EUR it',
    'Via Roma #|Via Garibaldi #|Corso Italia #',
    `Europe/Rome
    Roma|Lazio|RM|00184|41.90|12.49
    Milano|Lombardia|MI|20121|45.47|9.19
    Torino|Piemonte|TO|10121|45.07|7.68`,
  ),
  country(
    'NL NLD EUR nl',
    'Kerkstraat #|Schoolstraat #|Molenstraat #',
    `Europe/Amsterdam
    Amsterdam|Noord-Holland|NH|1012 JS|52.37|4.89
    Rotterdam|Zuid-Holland|ZH|3011 AD|51.92|4.48`,
  ),
  country(
    'BR BRA BRL pt',
    'Rua das Flores, #|Avenida Brasil, #|Rua Sete de Setembro, #',
    `America/Sao_Paulo
    São Paulo|São Paulo|SP|01310-100|-23.56|-46.66
    Rio de Janeiro|Rio de Janeiro|RJ|20040-020|-22.91|-43.18`,
  ),
  country(
    'IN IND INR hi',
    '# Mahatma Gandhi Road|# Station Road|# Nehru Street',
    `Asia/Kolkata
    Mumbai|Maharashtra|MH|400001|18.94|72.84
    Bengaluru|Karnataka|KA|560001|12.97|77.59`,
  ),
]

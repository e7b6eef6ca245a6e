### German. Model-written, and not reviewed by a native speaker.

too_small = muss mindestens { $min } sein
too_small-exclusive = muss größer als { $gt } sein
too_large = darf höchstens { $max } sein
too_large-exclusive = muss kleiner als { $lt } sein
too_small-computed = ist zu klein
too_large-computed = ist zu groß
too_small-date-computed = ist zu früh
too_large-date-computed = ist zu spät
too_small-date = darf nicht vor { $min } liegen
too_small-exclusive-date = muss nach { $gt } liegen
too_large-date = darf nicht nach { $max } liegen
too_large-exclusive-date = muss vor { $lt } liegen
too_short-empty = darf nicht leer sein
too_short = muss mindestens { $min } Zeichen lang sein
too_short-items = muss mindestens { $min } { $min ->
        [one] Eintrag
       *[other] Einträge
    } haben
too_short-bytes = muss mindestens { $min } { $min ->
        [one] Byte
       *[other] Bytes
    } lang sein
too_short-utf16 = muss mindestens { $min } { $min ->
        [one] UTF-16-Codeeinheit
       *[other] UTF-16-Codeeinheiten
    } lang sein
too_long = darf höchstens { $max } Zeichen lang sein
too_long-items = darf höchstens { $max } { $max ->
        [one] Eintrag
       *[other] Einträge
    } haben
too_long-bytes = darf höchstens { $max } { $max ->
        [one] Byte
       *[other] Bytes
    } lang sein
too_long-utf16 = darf höchstens { $max } { $max ->
        [one] UTF-16-Codeeinheit
       *[other] UTF-16-Codeeinheiten
    } lang sein
too_long-file = darf nicht größer als { $size } sein
too_short-exact = muss genau { $len } Zeichen lang sein
too_short-exact-items = muss genau { $len } { $len ->
        [one] Eintrag
       *[other] Einträge
    } haben
too_short-exact-bytes = muss genau { $len } { $len ->
        [one] Byte
       *[other] Bytes
    } lang sein
too_short-exact-utf16 = muss genau { $len } { $len ->
        [one] UTF-16-Codeeinheit
       *[other] UTF-16-Codeeinheiten
    } lang sein
too_long-exact = muss genau { $len } Zeichen lang sein
too_long-exact-items = muss genau { $len } { $len ->
        [one] Eintrag
       *[other] Einträge
    } haben
too_long-exact-bytes = muss genau { $len } { $len ->
        [one] Byte
       *[other] Bytes
    } lang sein
too_long-exact-utf16 = muss genau { $len } { $len ->
        [one] UTF-16-Codeeinheit
       *[other] UTF-16-Codeeinheiten
    } lang sein
too_short-computed = ist zu kurz
too_long-computed = ist zu lang
too_short-items-computed = hat zu wenige Einträge
too_long-items-computed = hat zu viele Einträge
eq = muss { $eq } sein
eq-checked = muss angekreuzt sein
ne = darf nicht { $ne } sein
ne-field = darf nicht mit { $ne } übereinstimmen
one_of = muss einer dieser Werte sein: { $one_of }
one_of-suggestion = muss einer dieser Werte sein: { $one_of }; war { $suggestion } gemeint?
one_of-key = muss genau einen dieser Schlüssel haben: { $one_of }
one_of-field = muss in { $one_of } vorkommen
none_of = darf keiner dieser Werte sein: { $none_of }
none_of-field = darf nicht in { $none_of } vorkommen
multiple_of = muss ein Vielfaches von { $multiple_of } sein
finite = muss eine endliche Zahl sein
missing = ist erforderlich
missing-fields = muss gültige Werte für { $fields } haben
missing-variable = verweist auf eine Variable, die nicht gesetzt ist
absent = darf nicht angegeben werden
read_only = kann nicht geändert werden
read_only-given = ist schreibgeschützt und darf nicht angegeben werden
transition = kann nicht auf diese Weise geändert werden
unique = darf keine Duplikate enthalten
unique-by = darf nicht gleich sein wie in einem früheren Element
pattern = muss dem Muster { $pattern } entsprechen
pattern-form = hat nicht das erwartete Format
contains = muss { $contains } enthalten
contains-field = muss { $contains } enthalten
contains-min = muss mindestens { $min } { $min ->
        [one] passenden Eintrag
       *[other] passende Einträge
    } enthalten
contains-max = darf höchstens { $max } { $max ->
        [one] passenden Eintrag
       *[other] passende Einträge
    } enthalten
does_not_contain = darf { $does_not_contain } nicht enthalten
does_not_contain-field = darf { $does_not_contain } nicht enthalten
starts_with = muss mit { $starts_with } beginnen
starts_with-field = muss mit { $starts_with } beginnen
ends_with = muss mit { $ends_with } enden
ends_with-field = muss mit { $ends_with } enden
not_blank = darf nicht leer sein oder nur aus Leerzeichen bestehen
ascii = darf nur ASCII-Zeichen enthalten
alphanumeric = darf nur Buchstaben und Ziffern enthalten
no_control = darf keine Steuerzeichen enthalten
nul = darf das Zeichen U+0000 nicht enthalten
email = muss eine gültige E-Mail-Adresse sein
url = muss eine gültige URL sein
url-scheme = muss eine URL mit einem dieser Schemata sein: { $schemes }
url-scheme-form = muss ein Link sein, der mit { $prefixes } beginnt
uri = muss ein gültiger URI sein
uuid = muss eine gültige UUID sein
uuid-version = muss eine UUID der Version { $version } sein
ip = muss eine gültige IP-Adresse sein
ipv4 = muss eine gültige IPv4-Adresse sein
ipv6 = muss eine gültige IPv6-Adresse sein
hostname = muss ein gültiger Hostname sein
date = muss ein Datum wie 2024-12-31 sein
time = muss eine Uhrzeit mit Zeitzone wie 23:59:00Z sein
date_time = muss ein Zeitpunkt wie 2024-12-31T23:59:00Z sein
date_time-plus = muss ein Zeitpunkt wie 2024-12-31T23:59:00Z sein; in einer URL wird + als %2B geschrieben
duration = muss eine Dauer wie P1DT12H sein
past = muss in der Vergangenheit liegen
past-today = muss heute sein oder in der Vergangenheit liegen
future = muss in der Zukunft liegen
future-today = muss heute sein oder in der Zukunft liegen
credit_card = muss eine gültige Kartennummer sein
phone = muss eine gültige Telefonnummer mit Ländervorwahl sein
hex = muss aus Paaren von Hexadezimalziffern bestehen
base64 = muss gültiges Base64 sein
base64url = muss gültiges URL-sicheres Base64 sein
ulid = muss eine gültige ULID sein
mac = muss eine MAC-Adresse wie 00:00:5e:00:53:01 sein
cidr = muss ein Netz wie 192.0.2.0/24 sein
host_port = muss ein Host mit Port wie example.com:443 sein
country = muss ein Ländercode wie DE sein
currency = muss ein Währungscode wie EUR sein
language = muss ein Sprachcode wie de oder de-CH sein
time_zone = muss eine Zeitzone wie Europe/Berlin sein
iban = muss eine gültige IBAN sein
file = muss eine vorhandene Datei sein
file-reason = muss eine vorhandene Datei sein: { $reason }
dir = muss ein vorhandener Ordner sein
dir-reason = muss ein vorhandener Ordner sein: { $reason }
format = muss das Format { $format } haben
parses = muss ein gültiger Wert vom Typ { $parses } sein
parses-reason = muss ein gültiger Wert vom Typ { $parses } sein: { $reason }
any = muss einer der erlaubten Formen entsprechen
ambiguous = darf nur einer der erlaubten Formen entsprechen
not = ist nicht erlaubt
same_as = muss mit { $same_as } übereinstimmen
exactly_one = muss genau eines dieser Felder haben: { $exactly_one }
at_least_one = muss mindestens eines dieser Felder haben: { $at_least_one }
at_most_one = darf höchstens eines dieser Felder haben: { $at_most_one }
custom = ist ungültig
custom-named = muss { $rule } erfüllen
unchecked = konnte nicht geprüft werden
needs_async = hat eine Regel, die nur ein asynchroner Aufruf prüfen kann
invalid_type = muss { $expected } sein, nicht { $found }
invalid_type-unexpected = hat einen unzulässigen Typ: { $found }
invalid_type-gaps = muss ab 0 lückenlos nummeriert sein
invalid_type-integer = muss eine ganze Zahl sein
invalid_type-number = muss eine Zahl sein
invalid_type-boolean = muss mit Ja oder Nein beantwortet werden
invalid_type-duration = muss eine Dauer mit Einheit sein, etwa 30s, 500ms oder 1h 30m
invalid_type-size = muss eine Größe wie 512 KB oder 4 MiB oder eine ganze Zahl von Bytes sein
invalid_type-space = hat Leerraum oder ein Zeilenende um den Wert
invalid_type-quotes = hat Anführungszeichen um den Wert
invalid_type-exponent = muss in Ziffern ohne Exponent geschrieben sein
invalid_type-digits = muss in Ziffern ohne Trennzeichen und ohne Präfix wie 0x geschrieben sein
invalid_type-comma = muss ohne Kommas geschrieben sein; ein Bruch hat einen Punkt, wie in 1.5
invalid_type-kubernetes = enthält eine Adresse, wie Kubernetes sie für einen Service dieses Namens setzt; die Variable selbst setzen oder im Pod enableServiceLinks: false angeben
invalid_value = ist kein gültiger Wert
invalid_value-reason = ist kein gültiger Wert: { $reason }
invalid_value-expected = ist kein gültiger Wert; erwartet wird: { $description }
invalid_value-escaped = muss ohne Escape-Sequenzen geschrieben sein
invalid_value-file = muss eine Datei sein
invalid_value-unit = hat eine unbekannte Einheit; die Einheiten sind { $advice }
invalid_value-months = kann nicht in Monaten oder Jahren angegeben werden, da deren Länge schwankt; d steht für Tage, m für Minuten
invalid_value-prefix = muss die Einheit eindeutig angeben: KB, MB und GB zählen in Tausendern, KiB, MiB und GiB in 1024ern
invalid_value-bytes = muss eine ganze Zahl von Bytes ergeben; in einer kleineren Einheit und ohne Bruch angeben
invalid_value-tilde = beginnt mit ~, das nur eine Shell ersetzt; den ganzen Pfad angeben
unknown_field = ist kein bekanntes Feld
unknown_field-suggestion = ist kein bekanntes Feld; war { $suggestion } gemeint?
unknown_field-kubernetes = ist kein bekanntes Feld; Kubernetes setzt diese und weitere Variablen für einen Service dieses Namens, sofern der Pod nicht enableServiceLinks: false hat
deprecated = ist veraltet
deprecated-advice = ist veraltet: { $advice }
deprecated-renamed = wurde in { $advice } umbenannt
deprecated-renamed-variable = wurde in { $advice } umbenannt; stattdessen { $new_variable } setzen
unused = wird nicht verwendet, da ein zugehöriges Feld fehlt oder ungültig ist
rounded = ist nicht genau der Wert, den das Programm angegeben hat, da sein Typ beim Serialisieren rundet
path_from_file = ist ein Pfad und hat den Text einer Datei erhalten; für den Pfad der Datei selbst { $advice } setzen
ambiguous-duration = ist eine Liste, die als Sekunden und Nanosekunden gelesen wird; eine einzelne Dauer mit Einheit angeben, etwa 30s
ambiguous-lines = hat mehrere Zeilen in einem Element; die Elemente mit Kommas trennen oder die Liste in JSON schreiben
overridden-default = ist nur teilweise angegeben, daher gilt der Standardwert nicht mehr für { $fields }; um ihn zu behalten, Layers::defaults verwenden
overridden-list = ersetzt eine frühere Liste ganz; um einzelne Einträge zu ändern, Layers::merge_indexes verwenden
duplicate_field = ist mehrfach angegeben
duplicate_field-renamed = ist ein alter Name von { $advice }, das ebenfalls angegeben ist
syntax = ist kein gültiges { $format }: { $reason }
syntax-empty = die Eingabe ist leer
syntax-form = das Formular konnte nicht gelesen werden; bitte prüfen und erneut senden
encoding = ist kein gültiger { $encoding }-Text
encoding-form = enthält Zeichen, die nicht gelesen werden konnten
too_deep = ist tiefer als { $max } { $max ->
        [one] Ebene
       *[other] Ebenen
    } verschachtelt
too_deep-names = hat zu viele Namen, die tiefer als { $max } Ebenen verschachtelt sind
too_complex = hat zu viele Alternativen, um geprüft zu werden
input_too_large = die Eingabe ist größer als { $max } { $max ->
        [one] Byte
       *[other] Bytes
    }
input_too_large-aliases = die Aliase der Eingabe ergeben mehr als { $max } Bytes
input_too_large-body = der Inhalt der Anfrage ist zu groß
input_too_large-parts = der Inhalt der Anfrage hat zu viele Teile; die Grenze ist { $max }
input_too_large-form = das Formular ist zu groß; bitte kleinere Dateien wählen oder den Text kürzen
input_too_large-cut = das Formular ist zu groß und wurde abgeschnitten; ein Teil der Eingaben fehlt
input_too_large-inputs = das Formular hat zu viele Felder und wurde abgeschnitten; die Grenze ist { $max }
input_too_large-rows = hat zu viele Zeilen und wurde nach den ersten { $max } abgeschnitten
io = die Eingabe kann nicht gelesen werden: { $reason }
content_type = der Inhaltstyp muss { $expected } sein
content_type-file = muss eine Datei von einem dieser Typen sein: { $content_type }
content_type-file-form = nimmt nur Dateien dieser Art an: { $formats }
invalid_schema = ist im Schema fehlerhaft: { $reason }
unsupported = wird nicht unterstützt: { $feature }
key = Schlüssel { $message }
default = der Standardwert { $message }
when-message = { $message }, wenn { $condition }
when-aside = { $message } (wenn { $condition })
when-and = { $first } und { $second }
when-or = { $first } oder { $second }
when-is = { $field } { $value } ist
when-is-not = { $field } nicht { $value } ist
when-one-of = { $field } einer der Werte { $value } ist
when-none-of = { $field } keiner der Werte { $value } ist
when-given = { $field } angegeben ist
when-not-given = { $field } nicht angegeben ist
when-empty = { $field } leer ist
when-not-empty = { $field } nicht leer ist
kind-string = ein Text
kind-number = eine Zahl
kind-integer = eine ganze Zahl
kind-decimal = eine Dezimalzahl
kind-boolean = ein Wahrheitswert
kind-array = eine Liste
kind-object = ein Objekt
kind-null = null
kind-image = Bild
kind-audio = Audio
kind-video = Video
kind-text = Text
kind-or = oder

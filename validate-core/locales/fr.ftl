### French. Model-written, and not reviewed by a native speaker.

too_small = doit être au moins { $min }
too_small-exclusive = doit être supérieur à { $gt }
too_large = doit être au plus { $max }
too_large-exclusive = doit être inférieur à { $lt }
too_small-computed = est trop petit
too_large-computed = est trop grand
too_small-date-computed = est trop tôt
too_large-date-computed = est trop tard
too_small-date = ne doit pas être avant { $min }
too_small-exclusive-date = doit être après { $gt }
too_large-date = ne doit pas être après { $max }
too_large-exclusive-date = doit être avant { $lt }
too_short-empty = ne doit pas être vide
too_short = doit comporter au moins { $min } { $min ->
        [one] caractère
       *[other] caractères
    }
too_short-items = doit comporter au moins { $min } { $min ->
        [one] élément
       *[other] éléments
    }
too_short-bytes = doit comporter au moins { $min } { $min ->
        [one] octet
       *[other] octets
    }
too_short-utf16 = doit comporter au moins { $min } { $min ->
        [one] unité
       *[other] unités
    } de code UTF-16
too_long = doit comporter au plus { $max } { $max ->
        [one] caractère
       *[other] caractères
    }
too_long-items = doit comporter au plus { $max } { $max ->
        [one] élément
       *[other] éléments
    }
too_long-bytes = doit comporter au plus { $max } { $max ->
        [one] octet
       *[other] octets
    }
too_long-utf16 = doit comporter au plus { $max } { $max ->
        [one] unité
       *[other] unités
    } de code UTF-16
too_long-file = ne doit pas dépasser { $size }
too_short-exact = doit comporter exactement { $len } { $len ->
        [one] caractère
       *[other] caractères
    }
too_short-exact-items = doit comporter exactement { $len } { $len ->
        [one] élément
       *[other] éléments
    }
too_short-exact-bytes = doit comporter exactement { $len } { $len ->
        [one] octet
       *[other] octets
    }
too_short-exact-utf16 = doit comporter exactement { $len } { $len ->
        [one] unité
       *[other] unités
    } de code UTF-16
too_long-exact = doit comporter exactement { $len } { $len ->
        [one] caractère
       *[other] caractères
    }
too_long-exact-items = doit comporter exactement { $len } { $len ->
        [one] élément
       *[other] éléments
    }
too_long-exact-bytes = doit comporter exactement { $len } { $len ->
        [one] octet
       *[other] octets
    }
too_long-exact-utf16 = doit comporter exactement { $len } { $len ->
        [one] unité
       *[other] unités
    } de code UTF-16
too_short-computed = est trop court
too_long-computed = est trop long
too_short-items-computed = n’a pas assez d’éléments
too_long-items-computed = a trop d’éléments
eq = doit être { $eq }
eq-checked = doit être coché
ne = ne doit pas être { $ne }
ne-field = ne doit pas être identique à { $ne }
one_of = doit être l’une de ces valeurs : { $one_of }
one_of-suggestion = doit être l’une de ces valeurs : { $one_of } ; vouliez-vous dire { $suggestion } ?
one_of-key = doit avoir exactement l’une de ces clés : { $one_of }
one_of-field = doit figurer dans { $one_of }
none_of = ne doit être aucune de ces valeurs : { $none_of }
none_of-field = ne doit pas figurer dans { $none_of }
multiple_of = doit être un multiple de { $multiple_of }
finite = doit être un nombre fini
missing = est obligatoire
missing-fields = doit avoir des valeurs valides pour { $fields }
missing-variable = fait référence à une variable qui n’est pas définie
absent = ne doit pas être renseigné
read_only = ne peut pas être modifié
read_only-given = est en lecture seule et ne doit pas être renseigné
transition = ne peut pas être modifié de cette façon
unique = ne doit pas contenir de doublons
unique-by = ne doit pas être identique à la valeur d’un élément précédent
pattern = doit correspondre au motif { $pattern }
pattern-form = n’a pas le format attendu
contains = doit contenir { $contains }
contains-field = doit contenir { $contains }
contains-min = doit contenir au moins { $min } { $min ->
        [one] élément correspondant
       *[other] éléments correspondants
    }
contains-max = doit contenir au plus { $max } { $max ->
        [one] élément correspondant
       *[other] éléments correspondants
    }
does_not_contain = ne doit pas contenir { $does_not_contain }
does_not_contain-field = ne doit pas contenir { $does_not_contain }
starts_with = doit commencer par { $starts_with }
starts_with-field = doit commencer par { $starts_with }
ends_with = doit se terminer par { $ends_with }
ends_with-field = doit se terminer par { $ends_with }
not_blank = ne doit pas être vide ou composé d’espaces
ascii = ne doit contenir que des caractères ASCII
alphanumeric = ne doit contenir que des lettres et des chiffres
no_control = ne doit pas contenir de caractères de contrôle
nul = ne doit pas contenir le caractère U+0000
email = doit être une adresse e-mail valide
url = doit être une URL valide
url-scheme = doit être une URL avec l’un de ces schémas : { $schemes }
url-scheme-form = doit être un lien qui commence par { $prefixes }
uri = doit être un URI valide
uuid = doit être un UUID valide
uuid-version = doit être un UUID de version { $version }
ip = doit être une adresse IP valide
ipv4 = doit être une adresse IPv4 valide
ipv6 = doit être une adresse IPv6 valide
hostname = doit être un nom d’hôte valide
date = doit être une date telle que 2024-12-31
time = doit être une heure avec fuseau, telle que 23:59:00Z
date_time = doit être une date et une heure telles que 2024-12-31T23:59:00Z
date_time-plus = doit être une date et une heure telles que 2024-12-31T23:59:00Z ; dans une URL, + s’écrit %2B
duration = doit être une durée telle que P1DT12H
past = doit être dans le passé
past-today = doit être aujourd’hui ou dans le passé
future = doit être dans le futur
future-today = doit être aujourd’hui ou dans le futur
credit_card = doit être un numéro de carte valide
phone = doit être un numéro de téléphone valide avec l’indicatif du pays
hex = doit être composé de paires de chiffres hexadécimaux
base64 = doit être du Base64 valide
base64url = doit être du Base64 valide pour les URL
ulid = doit être un ULID valide
mac = doit être une adresse MAC telle que 00:00:5e:00:53:01
cidr = doit être un réseau tel que 192.0.2.0/24
host_port = doit être un hôte et un port, tels que example.com:443
country = doit être un code de pays tel que FR
currency = doit être un code de devise tel que EUR
language = doit être une étiquette de langue telle que fr ou fr-CA
time_zone = doit être un fuseau horaire tel que Europe/Paris
iban = doit être un IBAN valide
file = doit être un fichier existant
file-reason = doit être un fichier existant : { $reason }
dir = doit être un dossier existant
dir-reason = doit être un dossier existant : { $reason }
format = doit avoir le format { $format }
parses = doit être une valeur valide de type { $parses }
parses-reason = doit être une valeur valide de type { $parses } : { $reason }
any = doit correspondre à l’une des formes autorisées
ambiguous = ne doit correspondre qu’à une seule des formes autorisées
not = n’est pas autorisé
same_as = doit être identique à { $same_as }
exactly_one = doit avoir exactement un de ces champs : { $exactly_one }
at_least_one = doit avoir au moins un de ces champs : { $at_least_one }
at_most_one = doit avoir au plus un de ces champs : { $at_most_one }
custom = n’est pas valide
custom-named = doit respecter { $rule }
unchecked = n’a pas pu être vérifié
needs_async = a une règle que seul un appel asynchrone peut vérifier
invalid_type = doit être { $expected }, et non { $found }
invalid_type-unexpected = ne doit pas être { $found }
invalid_type-gaps = doit être numéroté à partir de 0, sans trou
invalid_type-integer = doit être un nombre entier
invalid_type-number = doit être un nombre
invalid_type-boolean = doit être oui ou non
invalid_type-duration = doit être une durée avec son unité, comme 30s, 500ms ou 1h 30m
invalid_type-size = doit être une taille comme 512 KB ou 4 MiB, ou un nombre entier d’octets
invalid_type-space = a des espaces ou une fin de ligne autour de sa valeur
invalid_type-quotes = a des guillemets autour de sa valeur
invalid_type-exponent = doit être écrit en chiffres, sans exposant
invalid_type-digits = doit être écrit en chiffres, sans séparateurs ni préfixe comme 0x
invalid_type-comma = doit être écrit sans virgule ; les décimales prennent un point, comme dans 1.5
invalid_type-kubernetes = contient une adresse, telle que Kubernetes la définit pour un service de ce nom ; définissez vous-même la variable, ou enableServiceLinks: false dans le pod
invalid_value = n’est pas une valeur valide
invalid_value-reason = n’est pas une valeur valide : { $reason }
invalid_value-expected = n’est pas une valeur valide ; valeur attendue : { $description }
invalid_value-escaped = doit être écrit sans séquence d’échappement
invalid_value-file = doit être un fichier
invalid_value-unit = a une unité inconnue ; les unités sont { $advice }
invalid_value-months = ne peut pas être en mois ou en années, dont la durée varie ; écrivez d pour les jours ou m pour les minutes
invalid_value-prefix = doit préciser l’unité : KB, MB et GB comptent par 1000, et KiB, MiB et GiB par 1024
invalid_value-bytes = doit correspondre à un nombre entier d’octets ; utilisez une unité plus petite, sans décimales
invalid_value-tilde = commence par ~, que seul un shell développe ; écrivez le chemin complet
unknown_field = n’est pas un champ connu
unknown_field-suggestion = n’est pas un champ connu ; vouliez-vous dire { $suggestion } ?
unknown_field-kubernetes = n’est pas un champ connu ; Kubernetes définit cette variable et d’autres pour un service de ce nom, sauf si le pod a enableServiceLinks: false
deprecated = est obsolète
deprecated-advice = est obsolète : { $advice }
deprecated-renamed = s’appelle désormais { $advice }
deprecated-renamed-variable = s’appelle désormais { $advice } ; définissez plutôt { $new_variable }
unused = n’est pas utilisé, car un champ qui l’accompagne manque ou n’est pas valide
rounded = n’est pas exactement la valeur donnée par le programme, car son type arrondit lors de la sérialisation
path_from_file = est un chemin et a reçu le texte d’un fichier ; pour donner le chemin du fichier lui-même, définissez { $advice }
ambiguous-duration = est une liste, lue comme des secondes et des nanosecondes ; écrivez une seule durée avec son unité, comme 30s
ambiguous-lines = contient plusieurs lignes dans un même élément ; séparez les éléments par des virgules ou écrivez la liste en JSON
overridden-default = n’est donné qu’en partie, donc sa valeur par défaut ne vaut plus pour { $fields } ; pour la garder, utilisez Layers::defaults
overridden-list = remplace toute une liste précédente ; pour modifier des éléments isolés, utilisez Layers::merge_indexes
duplicate_field = est indiqué plusieurs fois
duplicate_field-renamed = est un ancien nom de { $advice }, qui est aussi indiqué
syntax = n’est pas du { $format } valide : { $reason }
syntax-empty = l’entrée est vide
syntax-form = le formulaire n’a pas pu être lu ; vérifiez-le et renvoyez-le
encoding = n’est pas du texte { $encoding } valide
encoding-form = contient des caractères illisibles
too_deep = est imbriqué sur plus de { $max } { $max ->
        [one] niveau
       *[other] niveaux
    }
too_deep-names = a trop de noms imbriqués sur plus de { $max } niveaux
too_complex = a trop de possibilités à vérifier
input_too_large = l’entrée dépasse { $max } { $max ->
        [one] octet
       *[other] octets
    }
input_too_large-aliases = les alias de l’entrée représentent plus de { $max } octets
input_too_large-body = le corps de la requête est trop volumineux
input_too_large-parts = le corps de la requête a trop de parties ; la limite est de { $max }
input_too_large-form = le formulaire est trop volumineux ; choisissez des fichiers plus petits ou raccourcissez le texte
input_too_large-cut = le formulaire est trop volumineux et a été tronqué ; une partie de la saisie manque
input_too_large-inputs = le formulaire a trop de champs et a été tronqué ; la limite est de { $max }
input_too_large-rows = a trop de lignes ; seules les { $max } premières ont été conservées
io = l’entrée ne peut pas être lue : { $reason }
content_type = le type de contenu doit être { $expected }
content_type-file = doit être un fichier de l’un de ces types : { $content_type }
content_type-file-form = n’accepte que les fichiers de type { $formats }
invalid_schema = est une erreur dans le schéma : { $reason }
unsupported = n’est pas pris en charge : { $feature }
key = clé : { $message }
default = valeur par défaut : { $message }
when-message = { $message } lorsque { $condition }
when-aside = { $message } (lorsque { $condition })
when-and = { $first } et { $second }
when-or = { $first } ou { $second }
when-is = { $field } vaut { $value }
when-is-not = { $field } ne vaut pas { $value }
when-one-of = { $field } a l’une des valeurs { $value }
when-none-of = { $field } n’a aucune des valeurs { $value }
when-given = { $field } est fourni
when-not-given = { $field } n’est pas fourni
when-empty = { $field } est vide
when-not-empty = { $field } n’est pas vide
kind-string = un texte
kind-number = un nombre
kind-integer = un nombre entier
kind-decimal = un nombre décimal
kind-boolean = un booléen
kind-array = une liste
kind-object = un objet
kind-null = null
kind-image = image
kind-audio = audio
kind-video = vidéo
kind-text = texte
kind-or = ou

### Spanish. Model-written, and not reviewed by a native speaker.

too_small = debe ser como mínimo { $min }
too_small-exclusive = debe ser mayor que { $gt }
too_large = debe ser como máximo { $max }
too_large-exclusive = debe ser menor que { $lt }
too_small-computed = es demasiado pequeño
too_large-computed = es demasiado grande
too_small-date-computed = es demasiado pronto
too_large-date-computed = es demasiado tarde
too_small-date = no debe ser anterior a { $min }
too_small-exclusive-date = debe ser posterior a { $gt }
too_large-date = no debe ser posterior a { $max }
too_large-exclusive-date = debe ser anterior a { $lt }
too_short-empty = no puede estar vacío
too_short = debe tener al menos { $min } { $min ->
        [one] carácter
       *[other] caracteres
    }
too_short-items = debe tener al menos { $min } { $min ->
        [one] elemento
       *[other] elementos
    }
too_short-bytes = debe tener al menos { $min } { $min ->
        [one] byte
       *[other] bytes
    }
too_short-utf16 = debe tener al menos { $min } { $min ->
        [one] unidad
       *[other] unidades
    } de código UTF-16
too_long = debe tener como máximo { $max } { $max ->
        [one] carácter
       *[other] caracteres
    }
too_long-items = debe tener como máximo { $max } { $max ->
        [one] elemento
       *[other] elementos
    }
too_long-bytes = debe tener como máximo { $max } { $max ->
        [one] byte
       *[other] bytes
    }
too_long-utf16 = debe tener como máximo { $max } { $max ->
        [one] unidad
       *[other] unidades
    } de código UTF-16
too_long-file = no puede ocupar más de { $size }
too_short-exact = debe tener exactamente { $len } { $len ->
        [one] carácter
       *[other] caracteres
    }
too_short-exact-items = debe tener exactamente { $len } { $len ->
        [one] elemento
       *[other] elementos
    }
too_short-exact-bytes = debe tener exactamente { $len } { $len ->
        [one] byte
       *[other] bytes
    }
too_short-exact-utf16 = debe tener exactamente { $len } { $len ->
        [one] unidad
       *[other] unidades
    } de código UTF-16
too_long-exact = debe tener exactamente { $len } { $len ->
        [one] carácter
       *[other] caracteres
    }
too_long-exact-items = debe tener exactamente { $len } { $len ->
        [one] elemento
       *[other] elementos
    }
too_long-exact-bytes = debe tener exactamente { $len } { $len ->
        [one] byte
       *[other] bytes
    }
too_long-exact-utf16 = debe tener exactamente { $len } { $len ->
        [one] unidad
       *[other] unidades
    } de código UTF-16
too_short-computed = es demasiado corto
too_long-computed = es demasiado largo
too_short-items-computed = no tiene suficientes elementos
too_long-items-computed = tiene demasiados elementos
eq = debe ser { $eq }
eq-checked = debe estar marcado
ne = no puede ser { $ne }
ne-field = no puede coincidir con { $ne }
one_of = debe ser uno de estos valores: { $one_of }
one_of-suggestion = debe ser uno de estos valores: { $one_of }; ¿quiso decir { $suggestion }?
one_of-key = debe tener exactamente una de estas claves: { $one_of }
one_of-field = debe estar en { $one_of }
none_of = no puede ser ninguno de estos valores: { $none_of }
none_of-field = no debe estar en { $none_of }
multiple_of = debe ser múltiplo de { $multiple_of }
finite = debe ser un número finito
missing = es obligatorio
missing-fields = debe tener valores válidos para { $fields }
missing-variable = hace referencia a una variable que no está definida
absent = no debe indicarse
read_only = no se puede modificar
read_only-given = es de solo lectura y no debe indicarse
transition = no se puede modificar de esta manera
unique = no puede contener duplicados
unique-by = no puede ser igual que en un elemento anterior
pattern = debe coincidir con el patrón { $pattern }
pattern-form = no tiene el formato esperado
contains = debe contener { $contains }
contains-field = debe contener { $contains }
contains-min = debe contener al menos { $min } { $min ->
        [one] elemento coincidente
       *[other] elementos coincidentes
    }
contains-max = debe contener como máximo { $max } { $max ->
        [one] elemento coincidente
       *[other] elementos coincidentes
    }
does_not_contain = no puede contener { $does_not_contain }
does_not_contain-field = no debe contener { $does_not_contain }
starts_with = debe empezar por { $starts_with }
starts_with-field = debe empezar por { $starts_with }
ends_with = debe terminar en { $ends_with }
ends_with-field = debe terminar en { $ends_with }
not_blank = no puede estar en blanco
ascii = solo puede contener caracteres ASCII
alphanumeric = solo puede contener letras y dígitos
no_control = no puede contener caracteres de control
nul = no puede contener el carácter U+0000
email = debe ser una dirección de correo válida
url = debe ser una URL válida
url-scheme = debe ser una URL con uno de estos esquemas: { $schemes }
url-scheme-form = debe ser un enlace que empiece por { $prefixes }
uri = debe ser un URI válido
uuid = debe ser un UUID válido
uuid-version = debe ser un UUID de la versión { $version }
ip = debe ser una dirección IP válida
ipv4 = debe ser una dirección IPv4 válida
ipv6 = debe ser una dirección IPv6 válida
hostname = debe ser un nombre de host válido
date = debe ser una fecha como 2024-12-31
time = debe ser una hora con zona horaria, como 23:59:00Z
date_time = debe ser una fecha y hora como 2024-12-31T23:59:00Z
date_time-plus = debe ser una fecha y hora como 2024-12-31T23:59:00Z; en una URL, + se escribe %2B
duration = debe ser una duración como P1DT12H
past = debe estar en el pasado
past-today = debe ser hoy o estar en el pasado
future = debe estar en el futuro
future-today = debe ser hoy o estar en el futuro
credit_card = debe ser un número de tarjeta válido
phone = debe ser un número de teléfono válido con prefijo del país
hex = debe constar de pares de dígitos hexadecimales
base64 = debe ser Base64 válido
base64url = debe ser Base64 válido para URL
ulid = debe ser un ULID válido
mac = debe ser una dirección MAC como 00:00:5e:00:53:01
cidr = debe ser una red como 192.0.2.0/24
host_port = debe ser un host y un puerto, como example.com:443
country = debe ser un código de país como ES
currency = debe ser un código de moneda como EUR
language = debe ser una etiqueta de idioma como es o es-MX
time_zone = debe ser una zona horaria como Europe/Madrid
iban = debe ser un IBAN válido
file = debe ser un archivo existente
file-reason = debe ser un archivo existente: { $reason }
dir = debe ser una carpeta existente
dir-reason = debe ser una carpeta existente: { $reason }
format = debe tener el formato { $format }
parses = debe ser un valor válido de tipo { $parses }
parses-reason = debe ser un valor válido de tipo { $parses }: { $reason }
any = debe ajustarse a una de las formas permitidas
ambiguous = solo puede ajustarse a una de las formas permitidas
not = no está permitido
same_as = debe coincidir con { $same_as }
exactly_one = debe tener exactamente uno de estos campos: { $exactly_one }
at_least_one = debe tener al menos uno de estos campos: { $at_least_one }
at_most_one = debe tener como máximo uno de estos campos: { $at_most_one }
custom = no es válido
custom-named = debe cumplir { $rule }
unchecked = no se pudo comprobar
needs_async = tiene una regla que solo una llamada asíncrona puede comprobar
invalid_type = debe ser { $expected }, no { $found }
invalid_type-unexpected = no puede ser { $found }
invalid_type-gaps = debe numerarse desde 0, sin huecos
invalid_type-integer = debe ser un número entero
invalid_type-number = debe ser un número
invalid_type-boolean = debe ser sí o no
invalid_type-duration = debe ser una duración con unidad, como 30s, 500ms o 1h 30m
invalid_type-size = debe ser un tamaño como 512 KB o 4 MiB, o un número entero de bytes
invalid_type-space = tiene espacios o un salto de línea alrededor de su valor
invalid_type-quotes = tiene comillas alrededor de su valor
invalid_type-exponent = debe escribirse solo con dígitos, sin exponente
invalid_type-digits = debe escribirse solo con dígitos, sin separadores ni un prefijo como 0x
invalid_type-comma = debe escribirse sin comas; los decimales llevan punto, como en 1.5
invalid_type-kubernetes = contiene una dirección, como la que Kubernetes define para un servicio con este nombre; defina usted la variable, o enableServiceLinks: false en el pod
invalid_value = no es un valor válido
invalid_value-reason = no es un valor válido: { $reason }
invalid_value-expected = no es un valor válido; se espera: { $description }
invalid_value-escaped = debe escribirse sin secuencias de escape
invalid_value-file = debe ser un archivo
invalid_value-unit = tiene una unidad desconocida; las unidades son { $advice }
invalid_value-months = no puede darse en meses ni años, cuya duración varía; escriba d para días o m para minutos
invalid_value-prefix = debe indicar qué unidad se quiere: KB, MB y GB cuentan de 1000 en 1000, y KiB, MiB y GiB de 1024 en 1024
invalid_value-bytes = debe equivaler a un número entero de bytes; escríbalo en una unidad menor, sin decimales
invalid_value-tilde = empieza por ~, que solo expande un shell; escriba la ruta completa
unknown_field = no es un campo conocido
unknown_field-suggestion = no es un campo conocido; ¿quiso decir { $suggestion }?
unknown_field-kubernetes = no es un campo conocido; Kubernetes define esta y otras variables para un servicio con este nombre, salvo que el pod tenga enableServiceLinks: false
deprecated = está en desuso
deprecated-advice = está en desuso: { $advice }
deprecated-renamed = ahora se llama { $advice }
deprecated-renamed-variable = ahora se llama { $advice }; defina { $new_variable } en su lugar
unused = no se usa, porque un campo que lo acompaña falta o no es válido
rounded = no es exactamente el valor que dio el programa, porque su tipo redondea al serializarse
path_from_file = es una ruta y ha recibido el texto de un archivo; para dar la ruta del propio archivo, defina { $advice }
ambiguous-duration = es una lista, que se lee como segundos y nanosegundos; escriba una sola duración con unidad, como 30s
ambiguous-lines = tiene varias líneas en un mismo elemento; separe los elementos con comas o escriba la lista en JSON
overridden-default = se indica solo en parte, así que su valor predeterminado ya no se aplica a { $fields }; para conservarlo, use Layers::defaults
overridden-list = reemplaza por completo una lista anterior; para cambiar elementos sueltos, use Layers::merge_indexes
duplicate_field = se indica más de una vez
duplicate_field-renamed = es un nombre antiguo de { $advice }, que también se indica
syntax = no es { $format } válido: { $reason }
syntax-empty = la entrada está vacía
syntax-form = no se pudo leer el formulario; revíselo y envíelo de nuevo
encoding = no es texto { $encoding } válido
encoding-form = contiene caracteres que no se pudieron leer
too_deep = tiene más de { $max } { $max ->
        [one] nivel
       *[other] niveles
    } de anidamiento
too_deep-names = tiene demasiados nombres con más de { $max } niveles de anidación
too_complex = tiene demasiadas alternativas que comprobar
input_too_large = la entrada supera { $max } { $max ->
        [one] byte
       *[other] bytes
    }
input_too_large-aliases = los alias de la entrada se expanden a más de { $max } bytes
input_too_large-body = el cuerpo de la solicitud es demasiado grande
input_too_large-parts = el cuerpo de la solicitud tiene demasiadas partes; el límite es { $max }
input_too_large-form = el formulario es demasiado grande; elija archivos más pequeños o acorte el texto
input_too_large-cut = el formulario es demasiado grande y se ha cortado; falta parte de lo introducido
input_too_large-inputs = el formulario tiene demasiados campos y se ha cortado; el límite es { $max }
input_too_large-rows = tiene demasiadas filas y se ha cortado tras las primeras { $max }
io = no se puede leer la entrada: { $reason }
content_type = el tipo de contenido debe ser { $expected }
content_type-file = debe ser un archivo de uno de estos tipos: { $content_type }
content_type-file-form = solo admite archivos de tipo { $formats }
invalid_schema = es un error en el esquema: { $reason }
unsupported = no se admite: { $feature }
key = clave: { $message }
default = valor predeterminado: { $message }
when-message = { $message } cuando { $condition }
when-aside = { $message } (cuando { $condition })
when-and = { $first } y { $second }
when-or = { $first } o { $second }
when-is = { $field } es { $value }
when-is-not = { $field } no es { $value }
when-one-of = { $field } es uno de los valores { $value }
when-none-of = { $field } no es ninguno de los valores { $value }
when-given = se indica { $field }
when-not-given = no se indica { $field }
when-empty = { $field } está vacío
when-not-empty = { $field } no está vacío
kind-string = un texto
kind-number = un número
kind-integer = un número entero
kind-decimal = un número decimal
kind-boolean = un valor booleano
kind-array = una lista
kind-object = un objeto
kind-null = null
kind-image = imagen
kind-audio = audio
kind-video = vídeo
kind-text = texto
kind-or = o

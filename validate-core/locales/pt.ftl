### Portuguese. Model-written, and not reviewed by a native speaker.

too_small = deve ser no mínimo { $min }
too_small-exclusive = deve ser maior que { $gt }
too_large = deve ser no máximo { $max }
too_large-exclusive = deve ser menor que { $lt }
too_small-computed = é pequeno demais
too_large-computed = é grande demais
too_small-date-computed = é cedo demais
too_large-date-computed = é tarde demais
too_small-date = não deve ser anterior a { $min }
too_small-exclusive-date = deve ser posterior a { $gt }
too_large-date = não deve ser posterior a { $max }
too_large-exclusive-date = deve ser anterior a { $lt }
too_short-empty = não pode estar vazio
too_short = deve ter pelo menos { $min } { $min ->
        [one] caractere
       *[other] caracteres
    }
too_short-items = deve ter pelo menos { $min } { $min ->
        [one] item
       *[other] itens
    }
too_short-bytes = deve ter pelo menos { $min } { $min ->
        [one] byte
       *[other] bytes
    }
too_short-utf16 = deve ter pelo menos { $min } { $min ->
        [one] unidade
       *[other] unidades
    } de código UTF-16
too_long = deve ter no máximo { $max } { $max ->
        [one] caractere
       *[other] caracteres
    }
too_long-items = deve ter no máximo { $max } { $max ->
        [one] item
       *[other] itens
    }
too_long-bytes = deve ter no máximo { $max } { $max ->
        [one] byte
       *[other] bytes
    }
too_long-utf16 = deve ter no máximo { $max } { $max ->
        [one] unidade
       *[other] unidades
    } de código UTF-16
too_long-file = não pode ter mais de { $size }
too_short-exact = deve ter exatamente { $len } { $len ->
        [one] caractere
       *[other] caracteres
    }
too_short-exact-items = deve ter exatamente { $len } { $len ->
        [one] item
       *[other] itens
    }
too_short-exact-bytes = deve ter exatamente { $len } { $len ->
        [one] byte
       *[other] bytes
    }
too_short-exact-utf16 = deve ter exatamente { $len } { $len ->
        [one] unidade
       *[other] unidades
    } de código UTF-16
too_long-exact = deve ter exatamente { $len } { $len ->
        [one] caractere
       *[other] caracteres
    }
too_long-exact-items = deve ter exatamente { $len } { $len ->
        [one] item
       *[other] itens
    }
too_long-exact-bytes = deve ter exatamente { $len } { $len ->
        [one] byte
       *[other] bytes
    }
too_long-exact-utf16 = deve ter exatamente { $len } { $len ->
        [one] unidade
       *[other] unidades
    } de código UTF-16
too_short-computed = é curto demais
too_long-computed = é longo demais
too_short-items-computed = tem itens de menos
too_long-items-computed = tem itens demais
eq = deve ser { $eq }
eq-checked = deve estar marcado
ne = não pode ser { $ne }
ne-field = não pode ser igual a { $ne }
one_of = deve ser um destes valores: { $one_of }
one_of-suggestion = deve ser um destes valores: { $one_of }; quis dizer { $suggestion }?
one_of-key = deve ter exatamente uma destas chaves: { $one_of }
one_of-field = deve estar em { $one_of }
none_of = não pode ser nenhum destes valores: { $none_of }
none_of-field = não deve estar em { $none_of }
multiple_of = deve ser múltiplo de { $multiple_of }
finite = deve ser um número finito
missing = é obrigatório
missing-fields = deve ter valores válidos para { $fields }
missing-variable = faz referência a uma variável que não está definida
absent = não deve ser informado
read_only = não pode ser alterado
read_only-given = é somente leitura e não deve ser informado
transition = não pode ser alterado dessa forma
unique = não pode conter duplicados
unique-by = não pode ser igual ao de um item anterior
pattern = deve corresponder ao padrão { $pattern }
pattern-form = não está no formato esperado
contains = deve conter { $contains }
contains-field = deve conter { $contains }
contains-min = deve conter pelo menos { $min } { $min ->
        [one] item correspondente
       *[other] itens correspondentes
    }
contains-max = deve conter no máximo { $max } { $max ->
        [one] item correspondente
       *[other] itens correspondentes
    }
does_not_contain = não pode conter { $does_not_contain }
does_not_contain-field = não deve conter { $does_not_contain }
starts_with = deve começar com { $starts_with }
starts_with-field = deve começar com { $starts_with }
ends_with = deve terminar com { $ends_with }
ends_with-field = deve terminar com { $ends_with }
not_blank = não pode ficar em branco
ascii = deve conter apenas caracteres ASCII
alphanumeric = deve conter apenas letras e dígitos
no_control = não pode conter caracteres de controle
nul = não pode conter o caractere U+0000
email = deve ser um endereço de e-mail válido
url = deve ser um URL válido
url-scheme = deve ser um URL com um destes esquemas: { $schemes }
url-scheme-form = deve ser um link que comece com { $prefixes }
uri = deve ser um URI válido
uuid = deve ser um UUID válido
uuid-version = deve ser um UUID da versão { $version }
ip = deve ser um endereço IP válido
ipv4 = deve ser um endereço IPv4 válido
ipv6 = deve ser um endereço IPv6 válido
hostname = deve ser um nome de host válido
date = deve ser uma data como 2024-12-31
time = deve ser uma hora com fuso, como 23:59:00Z
date_time = deve ser uma data e hora como 2024-12-31T23:59:00Z
date_time-plus = deve ser uma data e hora como 2024-12-31T23:59:00Z; em uma URL, + é escrito como %2B
duration = deve ser uma duração como P1DT12H
past = deve estar no passado
past-today = deve ser hoje ou estar no passado
future = deve estar no futuro
future-today = deve ser hoje ou estar no futuro
credit_card = deve ser um número de cartão válido
phone = deve ser um número de telefone válido com o código do país
hex = deve ser composto por pares de dígitos hexadecimais
base64 = deve ser Base64 válido
base64url = deve ser Base64 válido para URL
ulid = deve ser um ULID válido
mac = deve ser um endereço MAC como 00:00:5e:00:53:01
cidr = deve ser uma rede como 192.0.2.0/24
host_port = deve ser um host e uma porta, como example.com:443
country = deve ser um código de país como BR
currency = deve ser um código de moeda como BRL
language = deve ser uma etiqueta de idioma como pt ou pt-BR
time_zone = deve ser um fuso horário como America/Sao_Paulo
iban = deve ser um IBAN válido
file = deve ser um arquivo existente
file-reason = deve ser um arquivo existente: { $reason }
dir = deve ser uma pasta existente
dir-reason = deve ser uma pasta existente: { $reason }
format = deve ter o formato { $format }
parses = deve ser um valor válido do tipo { $parses }
parses-reason = deve ser um valor válido do tipo { $parses }: { $reason }
any = deve corresponder a uma das formas permitidas
ambiguous = deve corresponder a apenas uma das formas permitidas
not = não é permitido
same_as = deve ser igual a { $same_as }
exactly_one = deve ter exatamente um destes campos: { $exactly_one }
at_least_one = deve ter pelo menos um destes campos: { $at_least_one }
at_most_one = deve ter no máximo um destes campos: { $at_most_one }
custom = não é válido
custom-named = deve satisfazer { $rule }
unchecked = não pôde ser verificado
needs_async = tem uma regra que só uma chamada assíncrona pode verificar
invalid_type = deve ser { $expected }, não { $found }
invalid_type-unexpected = não pode ser { $found }
invalid_type-gaps = deve ser numerado a partir de 0, sem lacunas
invalid_type-integer = deve ser um número inteiro
invalid_type-number = deve ser um número
invalid_type-boolean = deve ser sim ou não
invalid_type-duration = deve ser uma duração com unidade, como 30s, 500ms ou 1h 30m
invalid_type-size = deve ser um tamanho como 512 KB ou 4 MiB, ou um número inteiro de bytes
invalid_type-space = tem espaços ou uma quebra de linha em volta do valor
invalid_type-quotes = tem aspas em volta do valor
invalid_type-exponent = deve ser escrito só com dígitos, sem expoente
invalid_type-digits = deve ser escrito só com dígitos, sem separadores nem prefixo como 0x
invalid_type-comma = deve ser escrito sem vírgulas; os decimais levam ponto, como em 1.5
invalid_type-kubernetes = contém um endereço, como o que o Kubernetes define para um serviço com este nome; defina você mesmo a variável, ou enableServiceLinks: false no pod
invalid_value = não é um valor válido
invalid_value-reason = não é um valor válido: { $reason }
invalid_value-expected = não é um valor válido; esperado: { $description }
invalid_value-escaped = deve ser escrito sem sequências de escape
invalid_value-file = deve ser um arquivo
invalid_value-unit = tem uma unidade desconhecida; as unidades são { $advice }
invalid_value-months = não pode ser dado em meses ou anos, cuja duração varia; escreva d para dias ou m para minutos
invalid_value-prefix = deve dizer qual é a unidade: KB, MB e GB contam de 1000 em 1000, e KiB, MiB e GiB de 1024 em 1024
invalid_value-bytes = deve corresponder a um número inteiro de bytes; escreva em uma unidade menor, sem decimais
invalid_value-tilde = começa com ~, que só um shell expande; escreva o caminho completo
unknown_field = não é um campo conhecido
unknown_field-suggestion = não é um campo conhecido; quis dizer { $suggestion }?
unknown_field-kubernetes = não é um campo conhecido; o Kubernetes define esta e outras variáveis para um serviço com este nome, a menos que o pod tenha enableServiceLinks: false
deprecated = está obsoleto
deprecated-advice = está obsoleto: { $advice }
deprecated-renamed = passou a se chamar { $advice }
deprecated-renamed-variable = passou a se chamar { $advice }; defina { $new_variable } em seu lugar
unused = não é usado, pois um campo que o acompanha está ausente ou não é válido
rounded = não é exatamente o valor que o programa forneceu, pois seu tipo arredonda ao ser serializado
path_from_file = é um caminho e recebeu o texto de um arquivo; para informar o caminho do próprio arquivo, defina { $advice }
ambiguous-duration = é uma lista, lida como segundos e nanossegundos; escreva uma única duração com unidade, como 30s
ambiguous-lines = tem várias linhas em um mesmo item; separe os itens com vírgulas ou escreva a lista em JSON
overridden-default = foi informado só em parte, então seu valor padrão não vale mais para { $fields }; para mantê-lo, use Layers::defaults
overridden-list = substitui toda uma lista anterior; para alterar itens isolados, use Layers::merge_indexes
duplicate_field = foi informado mais de uma vez
duplicate_field-renamed = é um nome antigo de { $advice }, que também foi informado
syntax = não é { $format } válido: { $reason }
syntax-empty = a entrada está vazia
syntax-form = não foi possível ler o formulário; confira-o e envie-o novamente
encoding = não é texto { $encoding } válido
encoding-form = contém caracteres que não puderam ser lidos
too_deep = tem mais de { $max } { $max ->
        [one] nível
       *[other] níveis
    } de aninhamento
too_deep-names = tem nomes demais com mais de { $max } níveis de aninhamento
too_complex = tem alternativas demais para verificar
input_too_large = a entrada excede { $max } { $max ->
        [one] byte
       *[other] bytes
    }
input_too_large-aliases = os aliases da entrada se expandem para mais de { $max } bytes
input_too_large-body = o corpo da requisição é grande demais
input_too_large-parts = o corpo da requisição tem partes demais; o limite é { $max }
input_too_large-form = o formulário é grande demais; escolha arquivos menores ou encurte o texto
input_too_large-cut = o formulário é grande demais e foi cortado; falta parte do que foi preenchido
input_too_large-inputs = o formulário tem campos demais e foi cortado; o limite é { $max }
input_too_large-rows = tem linhas demais; só as primeiras { $max } foram mantidas
io = não é possível ler a entrada: { $reason }
content_type = o tipo de conteúdo deve ser { $expected }
content_type-file = deve ser um arquivo de um destes tipos: { $content_type }
content_type-file-form = aceita apenas arquivos do tipo { $formats }
invalid_schema = é um erro no esquema: { $reason }
unsupported = não é suportado: { $feature }
key = chave: { $message }
default = valor padrão: { $message }
when-message = { $message } quando { $condition }
when-aside = { $message } (quando { $condition })
when-and = { $first } e { $second }
when-or = { $first } ou { $second }
when-is = { $field } é { $value }
when-is-not = { $field } não é { $value }
when-one-of = { $field } é um dos valores { $value }
when-none-of = { $field } não é nenhum dos valores { $value }
when-given = { $field } é informado
when-not-given = { $field } não é informado
when-empty = { $field } está vazio
when-not-empty = { $field } não está vazio
kind-string = um texto
kind-number = um número
kind-integer = um número inteiro
kind-decimal = um número decimal
kind-boolean = um valor booleano
kind-array = uma lista
kind-object = um objeto
kind-null = null
kind-image = imagem
kind-audio = áudio
kind-video = vídeo
kind-text = texto
kind-or = ou

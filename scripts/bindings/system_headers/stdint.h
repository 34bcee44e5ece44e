/* Stands in for the system's header, which pycparser cannot read. Only the names of the types matter. */
typedef int int32_t;
typedef long long int64_t;

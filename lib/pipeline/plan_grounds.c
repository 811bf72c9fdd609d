/* Meshes and operators. A mesh is chosen here as precompute would choose it, so that the plan can
 * tell which operators are the same. Its rule is there for when it has been deleted. */
#include "pipeline/plan.h"

#include "dg/operator/operators.h"
#include "io/capture.h"
#include "mesh/refine.h"

static Status describe(Pool *pool, void (*write)(FILE *, const Case *), const Case *device,
                       const char **text) {
    Capture *capture = NULL;
    TRY(capture_open(pool->arena, &capture));
    write(capture_stream(capture), device);
    return capture_text(capture, text);
}

static Status describe_operators(Pool *pool, const Case *device, const Band *band,
                                 const char **text) {
    Capture *capture = NULL;
    TRY(capture_open(pool->arena, &capture));
    operators_write_inputs(capture_stream(capture), device, band_valley_count(band) > 0);
    return capture_text(capture, text);
}

static const char *precompute(const Planner *planner, const Rule *band, size_t variant) {
    Pool *pool = planner->graph->pool;
    const Study *study = planner->study;
    const Variant *chosen = &study->variants[variant];
    const char *command =
        pool_format(pool, "$(BIN)/precompute %s %s", planner->cases[variant]->targets.items[0],
                    band->targets.items[0]);
    if (study->bulk)
        command =
            pool_format(pool, "%s --bulk %s", command, number_spell(chosen->mesh.field).digits);
    return with_option(pool, command, "scheme", study->order.given[ORDER_SCHEME]);
}

/* `coarser` is the mesh that this one refines, or NULL. */
static Status add_mesh(const Planner *planner, const Rule *band, const Rule *coarser,
                       Ground *ground) {
    Graph *graph = planner->graph;
    Pool *pool = graph->pool;
    const Study *study = planner->study;
    const MeshChoice *choice = &study->variants[ground->variant].mesh;
    const char *command = precompute(planner, band, ground->variant), *text = NULL;
    if (coarser) {
        command = with_option(pool, command, "mesh", coarser->targets.items[0]);
        command = with_option(pool, command, "refine", number_spell(study->estimate).digits);
    } else {
        command = with_option(pool, command, "max-bias",
                              study->bulk ? NULL : number_spell(choice->goal.max_bias).digits);
        command = with_option(pool, command, "accuracy", ACCURACY_NAMES[choice->goal.accuracy]);
        command = with_option(pool, command, "refine", choice->refine);
    }
    TRY(describe(pool, case_write_mesh, &ground->device, &text));
    TRY(graph_add_input(graph, plan_path(planner, ground->folder, "mesh.ini"), bytes_of(text),
                        &ground->mesh));
    ground->mesh->recipe = pool_format(pool, "@mkdir -p $(@D)\n%s --print-mesh -o $@", command);
    TRY(plan_read_case(planner, ground->variant, ground->mesh));
    TRY(rule_reads(graph, ground->mesh, band));
    return coarser ? rule_reads(graph, ground->mesh, coarser) : STATUS_OK;
}

static Status sign_operators(const Planner *planner, const Rule *band, const char *inputs,
                             Rule *rule) {
    rule_depends(rule, inputs);
    TRY(rule_needs(planner->graph, rule, band));
    return rule_uses(planner->graph, rule, "precompute");
}

/* Those of another variant, among the rules for files in this folder and below it. */
static Rule *find_equal(const Planner *planner, const char *folder, Fingerprint signature) {
    const char *start = plan_path(planner, folder, "");
    for (Rule *rule = planner->graph->first; rule && planner->study->varied.count > 0;
         rule = rule->next)
        if (rule->signature == signature &&
            strncmp(rule->targets.items[0], start, strlen(start)) == 0)
            return rule;
    return NULL;
}

/* Operators that the unvaried case would have too lie in `level`, where they stay whatever the
 * list of variants. `own` are that case's inputs, or NULL if it cannot have them. */
static Status add_operators(const Planner *planner, const Rule *band, const char *level,
                            const char *own, Ground *ground) {
    Graph *graph = planner->graph;
    Rule wanted = {0}, unvaried = {0};
    TRY(sign_operators(planner, band, ground->inputs, &wanted));
    if (own)
        TRY(sign_operators(planner, band, own, &unvaried));
    ground->operators = find_equal(planner, level, wanted.signature);
    if (ground->operators)
        return STATUS_OK;
    const char *folder = own && unvaried.signature == wanted.signature ? level : ground->folder;
    TRY(graph_add(graph, plan_path(planner, folder, "operators.gz"),
                  pool_format(graph->pool, "%s --mesh %s -o $@",
                              precompute(planner, band, ground->variant),
                              ground->mesh->targets.items[0]),
                  &ground->operators));
    TRY(plan_read_case(planner, ground->variant, ground->operators));
    TRY(sign_operators(planner, band, ground->inputs, ground->operators));
    return rule_reads(graph, ground->operators, ground->mesh);
}

/* A uniform field takes nothing from the case but what is in the operators. */
static Status add_understood(const Planner *planner, Ground *ground) {
    Pool *pool = planner->graph->pool;
    const char *device = NULL;
    TRY(describe(pool, case_write_with_valence, &ground->device, &device));
    ground->essence =
        planner->study->bulk ? "" : pool_join(pool, device, "", ground->mesh->content.data);
    const char *path =
        plan_path(planner, "inputs/understood", pool_format(pool, "%s.txt", ground->folder));
    return graph_add_input(planner->graph, path,
                           bytes_of(pool_join(pool, ground->essence, "", ground->inputs)),
                           &ground->understood);
}

Status plan_grounds(const Planner *planner, size_t band, size_t variant, const Band *loaded,
                    Ground grounds[2]) {
    SCOPED_ARENA(scratch);
    Pool *pool = planner->graph->pool;
    const Study *study = planner->study;
    const Rule *rule = plan_band(planner, band, variant);
    const char *name = study->bands.items[band].name,
               *factor = pool_format(pool, "%s", number_spell(study->estimate).digits);
    Case device = study->variants[variant].device, own = study->own.device;
    TRY(mesh_choose(pool->arena, &study->variants[variant].mesh, loaded, &device));
    bool comparable = study->varied.count > 0 && own.temperature == device.temperature &&
                      mesh_choose(&scratch, &study->own.mesh, loaded, &own) == STATUS_OK;
    for (int32_t refined = 0; refined <= (study->estimate > 0); refined++) {
        if (refined) {
            TRY(order_blame(&study->order, ORDER_ESTIMATE,
                            refine_mesh(pool->arena, factor, &device)));
            TRY(order_blame(&study->order, ORDER_ESTIMATE, case_check_size(&device)));
            comparable = comparable && refine_mesh(&scratch, factor, &own) == STATUS_OK;
        }
        const char *level = pool_join(pool, name, "/", refined ? "refined" : "");
        Ground *ground = &grounds[refined];
        *ground = (Ground){
            .folder = pool_join(pool, level, "/", factors_folder(pool, study->varied, variant)),
            .variant = variant,
            .device = device};
        const char *unvaried = NULL;
        TRY(describe_operators(pool, &device, loaded, &ground->inputs));
        if (comparable)
            TRY(describe_operators(pool, &own, loaded, &unvaried));
        TRY(add_mesh(planner, rule, refined ? grounds[0].mesh : NULL, ground));
        TRY(add_operators(planner, rule, level, unvaried, ground));
        TRY(add_understood(planner, ground));
    }
    return STATUS_OK;
}

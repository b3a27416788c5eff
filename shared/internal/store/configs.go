package store

import (
	"context"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
)

// PutConfig replaces a repository's configuration. All of them share one head,
// whose version tells the analysis when to rebuild its index.
func (r *Router) PutConfig(ctx context.Context, repository routing.AccountID, config routing.Config, now time.Time) error {
	content, err := r.newBody(ctx, config)
	if err != nil {
		return err
	}
	return retrying(ctx, func() error {
		// The head first: then a change in between fails the condition on it.
		p := partition{pk: configsPartition}
		if p.head, err = r.get(ctx, head(p.pk)); err != nil {
			return err
		}
		old, err := r.get(ctx, configKey(repository))
		if err != nil {
			return err
		}
		saved, err := decode[routing.SavedConfig](old)
		if err != nil {
			return err
		}
		if old.exists() {
			p.children = []record{old}
		} else {
			saved = routing.SavedConfig{Repository: repository, Created: now}
		}
		saved.Updated = now
		writes, err := p.change(record{PK: p.pk, SK: headKind}, []record{newRecord(configKey(repository), saved).with(content)}, nil)
		if err != nil {
			return err
		}
		return r.commit(ctx, writes...)
	})
}

// Config returns a repository's configuration.
func (r *Router) Config(ctx context.Context, repository routing.AccountID) (routing.SavedConfig, error) {
	stored, err := r.get(ctx, configKey(repository))
	if err != nil {
		return routing.SavedConfig{}, err
	}
	if !stored.exists() {
		return routing.SavedConfig{}, fault.New(fault.NotFound, "the repository has no configuration")
	}
	return r.decodeConfig(ctx, stored)
}

func (r *Router) decodeConfig(ctx context.Context, stored record) (routing.SavedConfig, error) {
	saved, err := decode[routing.SavedConfig](stored)
	if err == nil {
		err = r.readBody(ctx, stored, &saved.Config)
	}
	return saved, err
}

// ConfigsVersion changes whenever any configuration does.
func (r *Router) ConfigsVersion(ctx context.Context) (int64, error) {
	stored, err := r.get(ctx, head(configsPartition))
	return stored.Version, err
}

// Configs returns every configuration, and the version that they make up.
func (r *Router) Configs(ctx context.Context) ([]routing.SavedConfig, int64, error) {
	p, err := r.readPartition(ctx, configsPartition, headKind, configKind)
	if err != nil {
		return nil, 0, err
	}
	configs := make([]routing.SavedConfig, len(p.children))
	err = inParallel(p.children, func(i int, stored record) (err error) {
		configs[i], err = r.decodeConfig(ctx, stored)
		return err
	})
	return configs, p.head.Version, err
}

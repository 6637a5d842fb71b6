import 'reflect-metadata';
import { Database } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import {
  type CallHandler,
  ClassSerializerInterceptor,
  Controller,
  Delete,
  type ExecutionContext,
  Get,
  Injectable,
  Module,
  type NestInterceptor,
  Param,
  Post,
  Sse,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR, NestFactory } from '@nestjs/core';
import { finalize, from, map, mergeAll, Observable } from 'rxjs';
import { Note } from './lib/entities';
import { addNote, deleteNote, listNotes } from './lib/notes';
import { open } from './lib/open';

@Injectable()
class SessionPerRequest implements NestInterceptor {
  constructor(private readonly db: Database) {}

  intercept(_context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return new Observable((subscriber) => {
      const handle = () => new Promise<void>((done) => next.handle().pipe(finalize(done)).subscribe(subscriber));
      this.db.withSession(handle).catch((error) => subscriber.error(error));
    });
  }
}

@Controller()
class Notes {
  constructor(private readonly db: Database) {}

  @Get('notes')
  list() {
    return listNotes(this.db);
  }

  @Post('notes/:title')
  add(@Param('title') title: string) {
    return addNote(this.db, title);
  }

  @Delete('notes/:title')
  remove(@Param('title') title: string) {
    return deleteNote(this.db, title);
  }

  @Sse('events')
  events() {
    return from(this.db.currentSession()!.query(Note).withoutCriteria().all()).pipe(
      mergeAll(),
      map(({ title }) => ({ data: title })),
    );
  }

  @Get('first')
  @UseInterceptors(ClassSerializerInterceptor)
  first() {
    return this.db.currentSession()!.query(Note).orderBy(Note.c.id).first();
  }
}

@Module({
  controllers: [Notes],
  providers: [
    { provide: Database, useFactory: () => open(postgres(process.env.DATABASE_URL!)) },
    { provide: APP_INTERCEPTOR, useClass: SessionPerRequest },
  ],
})
class App {}

NestFactory.create(App, { logger: ['error'] }).then((app) => app.listen(Number(process.env.PORT), '127.0.0.1'));
